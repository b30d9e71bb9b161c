package dev.turnpike.model.syntax;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Token.Kind;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses a model's text into statements. */
public final class Parser {
  /** Each statement word, with an example that error messages show. */
  private static final Map<String, String> EXAMPLES =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("periods", "periods 47 from 1965 step 10"),
              Map.entry("data", "data \"file.csv\""),
              Map.entry("table", "table \"file.csv\" by regions"),
              Map.entry("set", "set regions = north, south"),
              Map.entry("before", "before p = 7, 4, 3.5"),
              Map.entry("param", "param rho = 0.03"),
              Map.entry("variable", "variable x in [0, 1]"),
              Map.entry("integer", "integer n in [1, 10]"),
              Map.entry("control", "control u in [0, 1]"),
              Map.entry("state", "state K = 16"),
              Map.entry("next", "next K = 0.9 * K + I"),
              Map.entry("event", "event collapsed when M > 1200"),
              Map.entry("shock", "shock e ~ normal(0, 0.02)"),
              Map.entry(
                  "chain",
                  "chain y = 1 among [0.5, 1] with probabilities [[0.6, 0.4], [0.1, 0.9]]"),
              Map.entry("root", "root z in [0, 10] of z * exp(z) - y"),
              Map.entry("rate", "rate K = I - 0.1 * K"),
              Map.entry("until", "until 100 step 0.1"),
              Map.entry("spinup", "spinup 200"),
              Map.entry("discount", "discount 0.03"),
              Map.entry("steady", "steady I = 0.1 * K"),
              Map.entry("step", "step (1 - exp(-n * dt)) / n"),
              Map.entry("forecast", "forecast z of w"),
              Map.entry("option", "option intervals = 40"),
              Map.entry("report", "report share = I / Y"),
              Map.entry("minimize", "minimize sum(cost)"),
              Map.entry("maximize", "maximize sum(utility)"),
              Map.entry("player", "player r maximizes W[r] with mu[r], s[r] for r in regions"),
              Map.entry("require", "require T <= 2")));

  private final Tokens tokens;
  private final ExprParser expressions;
  private final Token first;

  private final String suffix;
  private String subject = "";
  private List<Expr.Loop> axes = List.of();
  private List<Expr.Loop> loops = List.of();

  /** {@code suffix} is added to the name that the statement is about. */
  private Parser(List<Token> statement, String suffix) {
    this.suffix = suffix;
    tokens = new Tokens(statement);
    expressions = new ExprParser(tokens);
    first = tokens.peek();
  }

  public static List<Statement> parse(String file, String text) {
    if (text.length() > Limits.FILE_BYTES) {
      throw new InputException(
          file,
          "the model is longer than the limit of " + (Limits.FILE_BYTES >> 20) + " MiB",
          "Write repeated equations once, over periods.");
    }
    return Lexer.statements(file, Decoding.clean(text)).stream()
        .flatMap(Parser::withUntilApart)
        .map(Parser::parse)
        .toList();
  }

  /**
   * An objective's line may end with the horizon, as in {@code minimize integral(u^2) until 10}.
   */
  private static Stream<List<Token>> withUntilApart(List<Token> line) {
    boolean objective = line.get(0).is("minimize") || line.get(0).is("maximize");
    for (int at = 2; objective && at < line.size(); at++) {
      if (line.get(at).is("until") && line.get(at - 1).is(")")) {
        return Stream.of(line.subList(0, at), line.subList(at, line.size()));
      }
    }
    return Stream.of(line);
  }

  private static Statement parse(List<Token> tokens) {
    Parser parser = new Parser(tokens, "");
    Statement statement = parser.wholeStatement();
    if (statement instanceof Statement.ParamList
        || (parser.axes.isEmpty() && parser.loops.isEmpty())) {
      return statement;
    }
    for (Expr.Loop axis : parser.axes) {
      if (axis.last() != null) {
        throw axis.first()
            .span()
            .error(
                "only a list of parameters takes a range here",
                "Write "
                    + parser.subject
                    + "[i], and end the line with: for i in "
                    + axis.first().span().text()
                    + ".."
                    + axis.last().span().text());
      }
    }
    return new Statement.Family(
        parser.subject,
        parser.axes.stream().map(Expr.Loop::first).toList(),
        parser.loops,
        suffix -> new Parser(tokens, suffix).wholeStatement());
  }

  /** The words that start statements. */
  public static Set<String> statementWords() {
    return EXAMPLES.keySet();
  }

  private Statement wholeStatement() {
    Statement statement =
        tokens.peek(1).is("=") || tokens.peek(1).is("[") ? definition(false) : keyed();
    description();
    if (tokens.peek().kind() != Kind.END) {
      throw tokens.unexpected("the end of the statement", expressions.strayRemedy());
    }
    return statement;
  }

  private Statement keyed() {
    return switch (tokens.take().text()) {
      case "periods" ->
          new Statement.Periods(expression(), after("from"), after("step"), first.span());
      case "data" -> data();
      case "table" -> new Statement.Table(file(), setAfter("by"));
      case "set" -> members();
      case "before" -> new Statement.Before(name(), values().arguments());
      case "param" -> param();
      case "variable" -> choice(Role.VARIABLE, false);
      case "integer" -> choice(acceptsControl() ? Role.CONTROL : Role.INTEGER, true);
      case "control" -> choice(Role.CONTROL, false);
      case "state" -> state();
      case "shock" -> shock();
      case "chain" -> chain();
      case "next" -> new Statement.Next(name(), following("="));
      case "event" -> event();
      case "root" -> new Statement.Root(name(), range("in"), following("of"), null, description());
      case "rate" -> new Statement.Rate(name(), following("="), first.span());
      case "until" -> new Statement.Until(expression(), after("step"), first.span());
      case "spinup" -> new Statement.SpinUp(expression(), first.span());
      case "discount" -> new Statement.Discount(expression(), first.span());
      case "steady" -> new Statement.Steady(name(), following("="), first.span());
      case "step" -> new Statement.StepMap(expression(), first.span());
      case "forecast" -> forecast();
      case "option" -> option();
      case "report" -> definition(true);
      case "minimize", "maximize" -> objective();
      case "player" -> player();
      case "require" -> require();
      default -> throw unknownStatement();
    };
  }

  private InputException unknownStatement() {
    return first.span().error("a statement cannot start with " + first.shown(), remedyForStart());
  }

  private String remedyForStart() {
    if (first.kind() != Kind.WORD) {
      return first.is("*")
          ? "Start a comment with #. To continue the line above, indent this one."
          : "To continue the line above, indent this one.";
    }
    if (tokens.accept("(")) {
      return ForeignForms.dated(first.text(), expression());
    }
    return ForeignForms.statement(first.text())
        .or(() -> Spelling.didYouMean(first.text(), EXAMPLES.keySet()))
        .orElse(
            "Write 'name = expression', or start with one of: "
                + String.join(", ", EXAMPLES.keySet())
                + ".");
  }

  private Statement definition(boolean report) {
    return new Statement.Definition(name(), following("="), report, description());
  }

  private Statement param() {
    Name name = name();
    boolean ranged = axes.stream().anyMatch(axis -> axis.last() != null);
    Expr.Call values = values();
    Expr first = values.arguments().get(0);
    if (!ranged
        && values.arguments().size() == 1
        && !(first instanceof Expr.Call call && call.is(Expr.LIST))) {
      return new Statement.Param(name, first, description());
    }
    String description = description();
    if (axes.isEmpty() || !loops.isEmpty()) {
      throw values
          .span()
          .error(
              "'" + subject + "' is given a list, but takes one value here",
              "Write decimals with a point, as in 0.5. Write a list as in: param "
                  + subject
                  + "[1..3] = 2, 0.5, 1");
    }
    return new Statement.ParamList(name, axes, values, description);
  }

  private Expr.Call values() {
    tokens.expect("=", example());
    return expressions.list();
  }

  /** An integer may itself be called control. */
  private boolean acceptsControl() {
    Token after = tokens.peek(1);
    return after.kind() == Kind.WORD
        && !Set.of("in", "guess", "for").contains(after.text())
        && tokens.accept("control");
  }

  private Statement choice(Role role, boolean whole) {
    Name name = name();
    Statement.Range range = optionalRange();
    Expr guess = after("guess");
    Token stray = tokens.peek();
    if (stray.kind() == Kind.SYMBOL
        || (range == null && stray.kind() == Kind.WORD && !stray.is("for"))) {
      throw tokens.unexpected(
          "the end of the statement",
          "Give each decision a line of its own, as in: "
              + first.text()
              + " "
              + subject
              + " in [0, inf] guess 1");
    }
    Template text = new Template(name.span());
    return new Statement.Choice(
        role,
        whole,
        name,
        range != null
            ? range
            : text.range(
                text.number(Double.NEGATIVE_INFINITY), text.number(Double.POSITIVE_INFINITY)),
        guess,
        1,
        description());
  }

  private Statement state() {
    Name name = name();
    Expr first = following("=");
    Statement.Range box = tokens.peek().is("over") ? range("over") : null;
    Statement.Range domain = optionalRange();
    box = box == null && tokens.peek().is("over") ? range("over") : box;
    Statement.State state = new Statement.State(name, first, domain, after("guess"), description());
    return box == null ? state : new Statement.BoxedState(state, box);
  }

  private Statement event() {
    Name name = name();
    if (!tokens.accept("with")) {
      return new Statement.Event(name, following("when"), description());
    }
    tokens.expect("probability", "Write it as in: event collapsed with probability 0.01 * T");
    return new Statement.Hazard(name, expression(), description());
  }

  private Statement shock() {
    Name name = name();
    Expr law = following("~");
    if (!(law instanceof Expr.Call call && call.is("normal") && call.arguments().size() == 2)) {
      throw law.span()
          .error(
              "a shock is normal, with a mean and a standard deviation",
              example() + ". For a lognormal one use exp(e), and for a few values a 'chain'.");
    }
    return new Statement.Shock(
        name, call.arguments().get(0), call.arguments().get(1), description());
  }

  private Statement chain() {
    Name name = name();
    Expr first = following("=");
    Expr values = listAfter("among");
    tokens.expect("with", example());
    return new Statement.MarkovChain(
        name, first, values, listAfter("probabilities"), description());
  }

  private Expr listAfter(String word) {
    tokens.expect(word, example());
    tokens.expect("[", example());
    Expr list = expressions.list();
    tokens.expect("]", example());
    return list;
  }

  private Statement data() {
    Statement.FileName file = file();
    Name family = tokens.accept("as") ? expressions.name("a name", example()) : null;
    return new Statement.Data(
        file, family, family != null || tokens.peek().is("by") ? setAfter("by") : null);
  }

  private Statement.FileName file() {
    String path = quoted("a path in quotes");
    String sheet = tokens.accept("sheet") ? quoted("the sheet's name in quotes") : "";
    return new Statement.FileName(path, sheet, tokens.since(first));
  }

  private String quoted(String wanted) {
    if (tokens.peek().kind() != Kind.QUOTED) {
      throw tokens.unexpected(wanted, example());
    }
    return tokens.take().text();
  }

  private Name setAfter(String word) {
    String form = "End the line with the name of a set, as in: by regions";
    tokens.expect(word, form);
    return expressions.name("the name of a set", form);
  }

  private Statement members() {
    Name name = expressions.name("a name", example());
    if (tokens.accept("from")) {
      return new Statement.Members(name, List.of(), file());
    }
    tokens.expect("=", example());
    List<Name> members = new ArrayList<>();
    do {
      members.add(
          expressions.name(
              "the name of a member", example() + ". For numbers, use: for i in 1..10"));
    } while (tokens.accept(","));
    return new Statement.Members(name, members, null);
  }

  private Statement forecast() {
    Name name = name();
    tokens.expect("of", example());
    return new Statement.Forecast(
        name, expressions.name("a name", example()), optionalRange(), description(), first.span());
  }

  private Statement option() {
    Name name = name();
    tokens.expect("=", example());
    return new Statement.Default(
        name,
        tokens.peek().kind() == Kind.QUOTED ? null : expression(),
        description(),
        first.span());
  }

  private Statement.@Nullable Range optionalRange() {
    return tokens.peek().is("in") ? range("in") : null;
  }

  private Statement objective() {
    boolean maximize = first.is("maximize");
    if (!maximize && tokens.peek().is("time") && tokens.peek(1).is("to")) {
      tokens.take();
      return new Statement.Target(following("to"), first.span());
    }
    if (!(tokens.peek().is("external") && tokens.peek(1).is("("))) {
      return new Statement.Objective(maximize, expression(), null, first.span());
    }
    String form = "Write the whole objective as in: minimize external(\"simulator\")";
    tokens.take();
    tokens.take();
    if (tokens.peek().kind() != Kind.QUOTED || !Names.isProgram(tokens.peek().text())) {
      throw tokens
          .peek()
          .span()
          .error(
              "expected the name of a program, in quotes: letters, digits, '-', '_' and '.'",
              form + ". The command itself is given with --program.");
    }
    String program = tokens.take().text();
    tokens.expect(")", form);
    if (tokens.peek().kind() == Kind.SYMBOL) {
      throw tokens.unexpected("the end of the statement", form);
    }
    return new Statement.Objective(
        maximize, new Expr.Literal(0, first.span()), program, first.span());
  }

  private Statement player() {
    Name name = name();
    boolean maximize = tokens.accept("maximizes");
    if (!maximize && !tokens.accept("minimizes")) {
      throw tokens.unexpected("'maximizes' or 'minimizes'", example());
    }
    if (tokens.peek().is("external") && tokens.peek(1).is("(")) {
      throw tokens
          .peek()
          .span()
          .error("a player's payoff cannot come from a program", "Write it as equations.");
    }
    Expr payoff = expression();
    List<Expr> decisions = new ArrayList<>(List.of(following("with")));
    while (tokens.accept(",")) {
      decisions.add(expression());
    }
    return new Statement.Criterion(name, maximize, payoff, decisions);
  }

  private Statement require() {
    Expr test = expression();
    if (tokens.peek().is("=")) {
      throw tokens.unexpected("<=, >= or ==", expressions.strayRemedy());
    }
    if (test instanceof Expr.Chain chain
        && Set.of("<=", ">=", "==").containsAll(chain.operators())) {
      Expr early = expressions.guard();
      loops = expressions.loops();
      Expr guard = early == null ? expressions.guard() : early;
      return new Statement.Require(
          guard == null
              ? chain
              : (Expr.Chain) chain.withParts(side -> ExprParser.when(guard, side, 0)),
          "'" + chain.span().text() + "'");
    }
    throw test.span()
        .error(
            "a constraint must compare with <=, >= or ==",
            "Give each comparison a line of its own, as in: require T <= 2");
  }

  private Statement.Range range(String word) {
    tokens.expect(word, example());
    Token opening = tokens.peek();
    String form = "Write the bounds as [lower, upper], with points for decimals.";
    tokens.expect("[", form);
    Expr lower = expression();
    tokens.expect(",", form);
    Expr upper = expression();
    tokens.expect("]", form);
    return new Statement.Range(lower, upper, tokens.since(opening));
  }

  private Name name() {
    Name name = expressions.name("a name", example());
    subject = name.text();
    axes = expressions.axes(name);
    return new Name(subject + suffix, name.span());
  }

  private Expr expression() {
    return expressions.expression();
  }

  private Expr following(String required) {
    tokens.expect(required, example());
    return expression();
  }

  private @Nullable Expr after(String optional) {
    return tokens.accept(optional) ? expression() : null;
  }

  /** The end of a statement: its indices, and then its description. */
  private String description() {
    loops = loops.isEmpty() ? expressions.loops() : loops;
    return tokens.peek().kind() == Kind.QUOTED ? tokens.take().text() : "";
  }

  private String example() {
    return "Write it as in: " + EXAMPLES.getOrDefault(first.text(), "Y = A * K^0.3");
  }
}
