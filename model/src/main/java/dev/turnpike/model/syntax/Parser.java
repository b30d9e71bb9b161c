package dev.turnpike.model.syntax;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Token.Kind;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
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
              Map.entry("param", "param rho = 0.03"),
              Map.entry("variable", "variable x in [0, 1]"),
              Map.entry("integer", "integer n in [1, 10]"),
              Map.entry("control", "control u in [0, 1]"),
              Map.entry("state", "state K = 16"),
              Map.entry("next", "next K = 0.9 * K + I"),
              Map.entry("event", "event collapsed when M > 1200"),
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
              Map.entry("require", "require T <= 2")));

  private final Tokens tokens;
  private final ExprParser expressions;
  private final Token first;

  private final String suffix;
  private String subject = "";
  private List<Expr> subscripts = List.of();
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
    return parser.subscripts.isEmpty() && parser.loops.isEmpty()
        ? statement
        : new Statement.Family(
            parser.subject,
            parser.subscripts,
            parser.loops,
            suffix -> new Parser(tokens, suffix).wholeStatement());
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
      case "param" -> new Statement.Param(name(), following("="), description());
      case "variable" -> choice(Role.VARIABLE);
      case "integer" -> choice(Role.INTEGER);
      case "control" -> choice(Role.CONTROL);
      case "state" -> new Statement.State(name(), following("="), optionalRange(), description());
      case "next" -> new Statement.Next(name(), following("="));
      case "event" -> new Statement.Event(name(), following("when"), description());
      case "root" -> new Statement.Root(name(), range(), following("of"), null, description());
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
      case "require" -> require();
      default -> throw unknownStatement();
    };
  }

  private InputException unknownStatement() {
    String remedy =
        first.kind() == Kind.WORD
            ? Spelling.didYouMean(first.text(), EXAMPLES.keySet())
                .orElse(
                    "Write 'name = expression', or start with one of: "
                        + String.join(", ", EXAMPLES.keySet())
                        + ".")
            : "To continue the line above, indent this one.";
    return first.span().error("a statement cannot start with " + first.shown(), remedy);
  }

  private Statement definition(boolean report) {
    return new Statement.Definition(name(), following("="), report, description());
  }

  private Statement choice(Role role) {
    return new Statement.Choice(role, name(), range(), after("guess"), description());
  }

  private Statement data() {
    if (tokens.peek().kind() != Kind.QUOTED) {
      throw tokens.unexpected("a path in quotes", example());
    }
    return new Statement.Data(tokens.take().text(), tokens.since(first));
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
    return tokens.peek().is("in") ? range() : null;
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

  private Statement require() {
    Expr test = expression();
    if (tokens.peek().is("=")) {
      throw tokens.unexpected("<=, >= or ==", expressions.strayRemedy());
    }
    if (test instanceof Expr.Chain chain
        && Set.of("<=", ">=", "==").containsAll(chain.operators())) {
      return new Statement.Require(chain, "'" + chain.span().text() + "'");
    }
    throw test.span()
        .error(
            "a constraint must compare with <=, >= or ==",
            "Give each comparison a line of its own, as in: require T <= 2");
  }

  private Statement.Range range() {
    tokens.expect("in", example());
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
    subscripts = expressions.subscripts();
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
