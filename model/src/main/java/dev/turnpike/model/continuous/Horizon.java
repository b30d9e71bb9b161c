package dev.turnpike.model.continuous;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Rewrites a model with {@code until} or data into the discrete form: one step of the integrator a
 * period, and a last period for the end.
 */
public final class Horizon {

  public static final Option INTERVALS =
      new Option(
          "intervals",
          "100, or one for each step if that is fewer, refined until the answer holds",
          "stretches of time over which each control is constant");
  public static final Option TIME_STEP =
      new Option(
          "time_step",
          "the model's, or else a 200th of the horizon, refined until the answer holds",
          "the integrator's step");
  public static final List<Option> OPTIONS = List.of(Integrator.OPTION, INTERVALS, TIME_STEP);

  private static final String SPINUP = "spinup";
  private final ContinuousModel model;
  private final TimeSteps steps;
  private final Integrator integrator;
  private final Template text;
  private final Map<String, Double> firstValues = new HashMap<>();

  Horizon(ContinuousModel model, Options options) {
    this.model = model;
    integrator = Integrator.of(model, options);
    TimeSteps plain = TimeSteps.of(model, options);
    steps = integrator.suited(plain);
    text = new Template(steps.span());
    for (Statement.Continuous line : model.all(Statement.Continuous.class)) {
      if (line instanceof Statement.Steady
          || line instanceof Statement.Forecast
          || line instanceof Statement.StepMap) {
        throw line.span()
            .error(
                "this statement is for an infinite horizon",
                "Remove it, or the 'until'. To state the integrator's step, write: until 100 step 0.1");
      }
    }
    model.all(Statement.SpinUp.class).forEach(line -> spinUp(line, plain));
  }

  TimeSteps steps() {
    return steps;
  }

  Integrator integrator() {
    return integrator;
  }

  /** Integrates once, up to time 0, and takes the states there as the first values. */
  private void spinUp(Statement.SpinUp line, TimeSteps plain) {
    if (model.hasData() || model.hasFreeEnd()) {
      throw line.span()
          .error(
              "a spin-up needs steps of one known length",
              "Remove it, or give a fixed horizon, as in: until 100 step 0.1");
    }
    TimeSteps earlier =
        integrator.suited(plain.before(model.constant(line.length()), line.length().span()));
    int count = earlier.count();
    Formulation before =
        Formulator.formulate(
            model.file(), rewrite(earlier, earlier.mostIntervals(), true), model.settings());
    List<Node> ends =
        model.states().stream()
            .map(state -> before.graph().last(before.node(state.name().text())))
            .toList();
    Dependence dependence = new Dependence(before.graph());
    for (int i = 0; i < ends.size(); i++) {
      if (dependence.decided(ends.get(i))) {
        throw model
            .states()
            .get(i)
            .name()
            .span()
            .error(
                "this state depends on decisions during the spin-up",
                "Leave them out of it with if(spinup, ..., ...).");
      }
    }
    Map<Node, double[]> values = new Interpreter(before.graph(), count + 1).evaluate(ends);
    for (int i = 0; i < ends.size(); i++) {
      Name state = model.states().get(i).name();
      double value = requireNonNull(values.get(ends.get(i)))[0];
      if (!Double.isFinite(value)) {
        throw state
            .span()
            .error(
                "the spin-up leaves " + state.text() + " at " + Numbers.exact(value),
                "Check its equations before time 0, or use a shorter step.");
      }
      firstValues.put(state.text(), value);
    }
  }

  /** The discrete statements, in which each control is constant within each of the intervals. */
  List<Statement> rewrite(int intervals) {
    return rewrite(steps, intervals, false);
  }

  private List<Statement> rewrite(TimeSteps over, int intervals, boolean spinning) {
    List<Statement> lines =
        new ArrayList<>(
            List.of(new Statement.Periods(text.number(over.count() + 1), null, null, text.span())));
    lines.add(
        text.define("$time", text.of("{0} + {1}", text.number(over.start()), over.elapsed())));
    if (model.declaration("year") == null) {
      lines.add(text.define("year", text.of("$time")));
    }
    if (model.hasFreeEnd()) {
      lines.add(text.require("the final time is not negative", "dt >= 0"));
    }
    Map<String, Expr> rates = new LinkedHashMap<>();
    model.states().forEach(state -> rates.put(state.name().text(), model.rate(state)));
    for (Statement written : model.statements()) {
      Statement statement = withGuessedTimes(written);
      if (statement instanceof Statement.Choice choice && choice.role() == Role.CONTROL) {
        lines.addAll(
            intervals > over.count() ? List.of(choice) : held(choice, over.starts(intervals)));
      } else if (statement instanceof Statement.State state
          && firstValues.containsKey(state.name().text())) {
        lines.add(
            new Statement.State(
                state.name(),
                text.number(requireNonNull(firstValues.get(state.name().text()))),
                state.domain(),
                state.guess(),
                state.description()));
      } else if (statement instanceof Statement.Column column) {
        lines.add(new Statement.Column(column.name(), over.held(column.values()), column.gap()));
      } else if (statement instanceof Statement.Criterion player && intervals <= over.count()) {
        lines.add(withInputs(player).rewritten(expr -> withoutIntegral(expr, rates)));
      } else if (!(statement instanceof Statement.Continuous)) {
        lines.add(statement.rewritten(expr -> withoutIntegral(expr, rates)));
      }
    }
    rates.keySet().stream()
        .filter(name -> name.startsWith(Template.HIDDEN))
        .forEach(name -> lines.add(new Statement.State(text.name(name), text.number(0))));
    Stages stages = new Stages(model, rates, text);
    integrator.step(stages);
    lines.addAll(stages.lines());
    Map<String, Expr> known = new HashMap<>(Map.of(ContinuousModel.INTERVAL, over.dt()));
    if (model.declaration(SPINUP) == null) {
      known.put(SPINUP, text.number(spinning ? 1 : 0));
    }
    return lines.stream()
        .map(
            line ->
                line.rewritten(
                    expr ->
                        expr instanceof Name name && known.containsKey(name.text())
                            ? requireNonNull(known.get(name.text()))
                            : Rewrites.inPeriods(expr)))
        .toList();
  }

  /** Whoever owns a control owns the decision that stands for it. */
  private Statement withInputs(Statement.Criterion player) {
    return player.with(
        player.name(),
        player.decisions().stream()
            .map(
                owned ->
                    owned instanceof Name name && model.isControl(name.text())
                        ? new Name(Rewrites.input(name), name.span())
                        : owned)
            .toList());
  }

  /**
   * A guess must be known beforehand, so with a free final time it takes the variables at their own
   * guesses.
   */
  private Statement withGuessedTimes(Statement statement) {
    if (model.hasFreeEnd()
        && statement instanceof Statement.Choice choice
        && choice.role() == Role.CONTROL
        && choice.guess() != null) {
      return choice.with(choice.range(), choice.guess().rewritten(this::guessed));
    }
    return model.hasFreeEnd() && statement instanceof Statement.State state && state.guess() != null
        ? new Statement.State(
            state.name(),
            state.initial(),
            state.domain(),
            state.guess().rewritten(this::guessed),
            state.description())
        : statement;
  }

  private Expr guessed(Expr expr) {
    if (!(expr instanceof Name name)) {
      return expr;
    }
    if (model.isTime(name.text())) {
      return steps.elapsed().rewritten(this::guessed);
    }
    if (!(model.declaration(name.text()) instanceof Statement.Choice variable)
        || variable.role() == Role.CONTROL) {
      return expr;
    }
    Double fixed = model.settings().get(name.text());
    return fixed != null
        ? text.number(fixed)
        : Objects.requireNonNullElseGet(
            variable.guess(),
            () ->
                text.of(
                    "if({1} - {0} < inf, ({0} + {1}) / 2, max({0}, min({1}, 1)))",
                    variable.range().lower(), variable.range().upper()));
  }

  /** An integral is the last value of a further state, as is the discounting within it. */
  private Expr withoutIntegral(Expr expr, Map<String, Expr> rates) {
    if (!(expr instanceof Expr.Call call)) {
      return expr;
    }
    if (call.is("sum") && model.hasData() && call.arguments().size() == 1) {
      return new Template(call.span())
          .of(
              "sum(if({0}, {1}, 0))",
              steps.marks(IntStream.of(steps.dates())), call.arguments().get(0));
    }
    if (call.is("sum")) {
      throw call.function()
          .span()
          .error("a sum over periods would depend on the step", "Write integral(...).");
    }
    if (!call.function().text().equals("integral") || call.arguments().size() != 1) {
      return expr;
    }
    boolean discounted = !model.all(Statement.Discount.class).isEmpty();
    if (discounted) {
      rates.put("$discounting", model.discount().rate());
    }
    String name = "$integral " + rates.size();
    rates.put(
        name,
        discounted
            ? text.of("exp(-$discounting) * {0}", call.arguments().get(0))
            : call.arguments().get(0));
    return new Template(call.span()).of("final({0})", text.name(name));
  }

  /** A decision in the first step of each interval, which a state carries through the others. */
  private List<Statement> held(Statement.Choice control, Expr first) {
    Name input = new Name(Rewrites.input(control.name()), control.name().span());
    Name last = text.name("$held " + control.name().text());
    Statement.Range range = control.range();
    Double fixed = model.settings().get(control.name().text());
    Expr value = text.of("if({0}, {1}, {2})", first, input, last);
    Expr lower = fixed == null ? range.lower() : text.number(fixed);
    Expr upper = fixed == null ? range.upper() : lower;
    // Where the input is not read, any whole number fixes it.
    Statement.Range bounds =
        new Statement.Range(
            text.of("if({0}, {1}, 0)", first, lower),
            text.of("if({0}, {1}, 0)", first, upper),
            range.span());
    boolean isConstant = model.isConstant(range.lower()) && model.isConstant(range.upper());
    String within =
        control.whole() ? "max(ceil({0}), min(floor({1}), {2}))" : "max({0}, min({1}, {2}))";
    return List.of(
        control.renamed(input).with(bounds, control.guess()),
        new Statement.Definition(
            control.name(),
            isConstant ? value : text.of(within, range.lower(), range.upper(), value),
            false,
            control.description()),
        new Statement.State(last, text.number(0)),
        new Statement.Next(last, control.name()));
  }
}
