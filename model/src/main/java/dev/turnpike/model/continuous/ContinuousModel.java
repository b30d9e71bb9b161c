package dev.turnpike.model.continuous;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constants;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of a model with {@code rate} lines, sorted by kind and checked. */
public final class ContinuousModel {
  /** What the step map, and any other equation, calls the length of an interval. */
  public static final String INTERVAL = "dt";

  public static final String TIME = "t";

  private final String file;
  private final List<Statement> statements;
  private final Map<String, Double> settings;
  private final Constants constants;
  private final Map<String, Statement.Rate> rates;
  private final Map<String, Statement.Steady> steadies;
  private final Map<String, Statement.Declaration> declared = new HashMap<>();

  public ContinuousModel(String file, List<Statement> statements, Map<String, Double> settings) {
    this.file = file;
    this.statements = statements;
    this.settings = settings;
    all(Statement.Declaration.class)
        .forEach(declaration -> declared.putIfAbsent(declaration.name().text(), declaration));
    refuseDiscreteStatements();
    rates =
        byTarget(
            all(Statement.Rate.class),
            Statement.Rate::state,
            "rate",
            "state",
            states().stream().map(Statement.State::name).toList());
    steadies =
        byTarget(
            all(Statement.Steady.class),
            Statement.Steady::control,
            "steady",
            "control",
            controls().stream().map(Statement.Choice::name).toList());
    for (Statement.State state : states()) {
      String name = state.name().text();
      if (!rates.containsKey(name)) {
        throw state
            .name()
            .span()
            .error("the state '" + name + "' has no 'rate'", "Add a line: rate " + name + " = ...");
      }
    }
    requireAtMostOne(
        all(Statement.Until.class).stream().map(Statement.Until::span).toList(), "until");
    requireAtMostOne(
        all(Statement.SpinUp.class).stream().map(Statement.SpinUp::span).toList(), "spinup");
    if (!isFinite() && !all(Statement.SpinUp.class).isEmpty()) {
      throw all(Statement.SpinUp.class)
          .get(0)
          .span()
          .error("a spin-up needs a finite horizon", "Add a line such as: until 100 step 0.1");
    }
    constants = new Constants(file, statements, settings, Set.of());
    requireAtMostOne(
        all(Statement.Discount.class).stream().map(Statement.Discount::span).toList(), "discount");
    requireAtMostOne(
        all(Statement.StepMap.class).stream().map(Statement.StepMap::span).toList(), "step");
  }

  /** Refuses statements of continuous time in a model that has no {@code rate} line. */
  public static void requireNoneOfItsStatements(List<Statement> statements) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Continuous continuous) {
        throw continuous
            .span()
            .error(
                "this statement is for a model in continuous time",
                "Remove it, or give each state a 'rate' in place of its 'next'.");
      }
    }
  }

  public boolean isFinite() {
    return !all(Statement.Until.class).isEmpty() || hasData();
  }

  boolean hasData() {
    return !all(Statement.Rows.class).isEmpty();
  }

  /** The model with a box for each control that lacks a bound. */
  public ContinuousModel closed() {
    return new ContinuousModel(file, OpenBounds.closed(statements, constants), settings);
  }

  /** A steady state, or a rule, takes its controls from an interval. */
  public void requireRealControls() {
    for (Statement.Choice control : controls()) {
      if (control.whole()) {
        throw control
            .name()
            .span()
            .error(
                "a whole-number control needs a path with a finite horizon",
                "Add a line such as 'until 10', and use a method that finds a path.");
      }
    }
  }

  public boolean minimizesTime() {
    return !all(Statement.Target.class).isEmpty();
  }

  public void requireDiscount() {
    if (all(Statement.Discount.class).isEmpty()) {
      throw new InputException(
          file,
          "an infinite horizon needs a positive discount rate, and the model gives none",
          "Add a line such as 'discount 0.03', or 'until 10' for a finite horizon.");
    }
  }

  /** Whether an expression has only numbers and parameters. */
  public boolean isConstant(Expr expr) {
    return expr.names().stream()
        .allMatch(
            name ->
                declared.containsKey(name.text())
                    ? declared.get(name.text()) instanceof Statement.Param
                    : name.text().matches("pi|inf"));
  }

  double constant(Expr expr) {
    return constants.value(expr);
  }

  /** The model's {@code option} lines, overridden by the job's options. */
  public Options options(Options job) {
    List<String> known =
        Stream.of(PathOptions.ALL, FeedbackOptions.ALL, Horizon.OPTIONS, List.of(Reduction.CORE))
            .flatMap(List::stream)
            .map(Option::name)
            .distinct()
            .toList();
    Map<String, String> merged = new HashMap<>();
    for (Statement.Default line : all(Statement.Default.class)) {
      String name = line.option().text();
      if (!known.contains(name)) {
        throw line.option()
            .span()
            .error("a model cannot set the option '" + name + "'", Spelling.suggest(name, known));
      }
      merged.put(name, line.value() == null ? line.word() : Numbers.exact(constant(line.value())));
    }
    merged.putAll(job.given());
    return new Options(merged);
  }

  /** Moves an error in an option to the model's line that set it, if one did. */
  public InputException located(InputException error, Options job) {
    return all(Statement.Default.class).stream()
        .filter(
            line ->
                error.place().equals("options." + line.option().text())
                    && !job.given().containsKey(line.option().text()))
        .map(line -> line.option().span().error(error.problem(), error.remedy()))
        .findFirst()
        .orElse(error);
  }

  public boolean isControl(String name) {
    return declared.get(name) instanceof Statement.Choice choice && choice.role() == Role.CONTROL;
  }

  public String file() {
    return file;
  }

  public Map<String, Double> settings() {
    return settings;
  }

  public <T> List<T> all(Class<T> kind) {
    return Statement.all(statements, kind);
  }

  public List<Statement> statements() {
    return statements;
  }

  public List<Statement.State> states() {
    return all(Statement.State.class);
  }

  public List<Statement.Choice> controls() {
    return all(Statement.Choice.class).stream()
        .filter(choice -> choice.role() == Role.CONTROL)
        .toList();
  }

  public List<Statement.Forecast> forecasts() {
    return all(Statement.Forecast.class);
  }

  public Statement.@Nullable Declaration declaration(String name) {
    return declared.get(name);
  }

  public Expr rate(Statement.State state) {
    return requireNonNull(rates.get(state.name().text())).value();
  }

  public Optional<Expr> steady(Statement.Choice control) {
    return Optional.ofNullable(steadies.get(control.name().text())).map(Statement.Steady::value);
  }

  public Statement.Discount discount() {
    return all(Statement.Discount.class).get(0);
  }

  /** The names that an expression depends on within an instant, through any definitions. */
  public Set<String> reach(Expr expr) {
    Set<String> names = new HashSet<>();
    Deque<Name> open = new ArrayDeque<>(expr.names());
    while (!open.isEmpty()) {
      String name = open.pop().text();
      if (names.add(name) && declared.get(name) instanceof Statement.Definition definition) {
        open.addAll(definition.value().names());
      }
    }
    return names;
  }

  private void refuseDiscreteStatements() {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Periods periods) {
        throw periods
            .span()
            .error(
                "a model with 'rate' lines is in continuous time, and has no periods",
                "Remove this line. For the time grid, write: option intervals = 40");
      }
      if (statement instanceof Statement.Next next) {
        throw next.state()
            .span()
            .error(
                "'next' and 'rate' cannot be mixed",
                "Write: rate " + next.state().text() + " = ...");
      }
      if (statement instanceof Statement.Objective objective && objective.program() != null) {
        throw objective
            .span()
            .error(
                "an external objective has no equations in time",
                "Remove the 'rate' lines, or write the objective as integral(...).");
      }
    }
    for (String reserved : List.of(TIME, INTERVAL)) {
      Statement.Declaration clash = declared.get(reserved);
      if (clash != null) {
        throw clash
            .name()
            .span()
            .error(
                "in continuous time, 't' is the time and 'dt' the length of an interval",
                "Choose another name.");
      }
    }
  }

  private static <T> Map<String, T> byTarget(
      List<T> lines, Function<T, Name> target, String word, String kind, List<Name> allowed) {
    List<String> names = allowed.stream().map(Name::text).toList();
    Map<String, T> found = new HashMap<>();
    for (T line : lines) {
      Name name = target.apply(line);
      if (!names.contains(name.text())) {
        throw name.span()
            .error(
                "'" + name.text() + "' is not a " + kind,
                Spelling.didYouMean(name.text(), names).orElse("Declare it with '" + kind + "'."));
      }
      T earlier = found.putIfAbsent(name.text(), line);
      if (earlier != null) {
        throw name.span()
            .error(
                "'"
                    + name.text()
                    + "' already has a '"
                    + word
                    + "' on line "
                    + target.apply(earlier).span().line(),
                "Remove one of the two.");
      }
    }
    return found;
  }

  private static void requireAtMostOne(List<Span> places, String word) {
    if (places.size() > 1) {
      throw places
          .get(1)
          .error(
              "the model already has its '" + word + "' on line " + places.get(0).line(),
              "Keep one of the two.");
    }
  }

  /** Whether the model's {@code until} depends on variables. */
  boolean hasFreeEnd() {
    return all(Statement.Until.class).stream()
        .anyMatch(
            until ->
                reach(until.end()).stream()
                    .anyMatch(name -> declared.get(name) instanceof Statement.Choice));
  }

  /**
   * Whether a name stands for the time: {@code t}, or {@code year} unless the model has its own.
   */
  boolean isTime(String name) {
    return name.equals(TIME) || (name.equals("year") && !declared.containsKey(name));
  }
}
