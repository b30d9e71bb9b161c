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
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Rewrites a model with {@code until} into the discrete form: one Runge-Kutta step a period, and a
 * last period for the end.
 */
public final class Horizon {
  static final Option INTEGRATOR = new Option("integrator", "rk4", "rk4, heun or euler");
  static final Option INTERVALS =
      new Option(
          "intervals",
          "100, or one for each step if that is fewer",
          "stretches of time over which each control is constant");
  public static final Option TIME_STEP =
      new Option(
          "time_step",
          "the model's, or else a 200th of the horizon, refined until the answer holds",
          "the integrator's step");
  public static final List<Option> OPTIONS = List.of(INTEGRATOR, INTERVALS, TIME_STEP);

  private static final String SPINUP = "spinup";
  private static final int USUAL_STEPS = 200;

  /** How far the horizon, in steps, may be from a whole number. */
  private static final double WHOLE_TOLERANCE = 1e-6;

  /**
   * An explicit Runge-Kutta method in which each stage uses only the slope of the stage before it.
   */
  private record Tableau(double[] reaches, String increment) {}

  private static final Map<String, Tableau> TABLEAUS =
      Map.of(
          "euler", new Tableau(new double[] {0}, "dt * {0}"),
          "heun", new Tableau(new double[] {0, 1}, "dt / 2 * ({0} + {1})"),
          "rk4",
              new Tableau(new double[] {0, 0.5, 0.5, 1}, "dt / 6 * ({0} + 2 * ({1} + {2}) + {3})"));

  private final ContinuousModel model;
  private final Template text;
  private final Tableau tableau;
  private final double end;
  private final int steps;
  private final boolean chosen;
  private final Map<String, Double> firstValues = new HashMap<>();

  Horizon(ContinuousModel model, Options options) {
    this.model = model;
    Statement.Until until = model.all(Statement.Until.class).get(0);
    text = new Template(until.span());
    tableau = requireNonNull(TABLEAUS.get(options.choice(INTEGRATOR, "rk4", "heun", "euler")));
    end = model.constant(until.end());
    double stated = until.step() == null ? end / USUAL_STEPS : model.constant(until.step());
    steps =
        stepsIn(
            until.end(), options.number(TIME_STEP, Double.MIN_NORMAL, Double.MAX_VALUE, stated));
    chosen = until.step() != null || options.has(TIME_STEP);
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
    model.all(Statement.SpinUp.class).forEach(this::spinUp);
  }

  int steps() {
    return steps;
  }

  double stepLength() {
    return end / steps;
  }

  /** Whether the model or the job states the step. */
  boolean isStepChosen() {
    return chosen;
  }

  /** The integrator's error falls with this power of the step. */
  int order() {
    return tableau.reaches().length;
  }

  private int stepsIn(Expr length, double step) {
    double count = model.constant(length) / step;
    if (!(step > 0
        && count > 0.5
        && count < Limits.PERIODS
        && Math.abs(count - Math.rint(count)) < WHOLE_TOLERANCE)) {
      throw length
          .span()
          .error(
              "this is " + Numbers.rounded(count, 9) + " steps of " + Numbers.rounded(step, 9),
              "Give a length above 0 that is a whole number of steps, fewer than "
                  + Numbers.count(Limits.PERIODS)
                  + ".");
    }
    return (int) Math.rint(count);
  }

  /** Integrates once, up to time 0, and takes the states there as the first values. */
  private void spinUp(Statement.SpinUp line) {
    int count = stepsIn(line.length(), end / steps);
    Formulation before =
        Formulator.formulate(
            model.file(),
            rewrite(-model.constant(line.length()), count, count, true),
            model.settings());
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
    return rewrite(0, steps, intervals, false);
  }

  /** A state's name, and those of its values at the later stages of a step. */
  List<String> stagesOf(String state) {
    return IntStream.range(0, tableau.reaches().length)
        .mapToObj(stage -> at(stage, state))
        .toList();
  }

  private static String at(int stage, String name) {
    return stage == 0 ? name : Template.HIDDEN + stage + " " + name;
  }

  private List<Statement> rewrite(double start, int count, int intervals, boolean spinning) {
    List<Statement> lines =
        new ArrayList<>(
            List.of(new Statement.Periods(text.number(count + 1), null, null, text.span())));
    lines.add(
        text.define(
            "$time",
            text.of(
                "{0} + $n * {1} / {2}", text.number(start), text.number(end), text.number(steps))));
    if (model.declaration("year") == null) {
      lines.add(text.define("year", text.of("$time")));
    }
    Map<String, Expr> rates = new LinkedHashMap<>();
    model.states().forEach(state -> rates.put(state.name().text(), model.rate(state)));
    for (Statement statement : model.statements()) {
      if (statement instanceof Statement.Choice choice && choice.role() == Role.CONTROL) {
        lines.addAll(held(choice, count, intervals));
      } else if (statement instanceof Statement.State state
          && firstValues.containsKey(state.name().text())) {
        lines.add(
            new Statement.State(
                state.name(),
                text.number(requireNonNull(firstValues.get(state.name().text()))),
                state.domain(),
                state.description()));
      } else if (!(statement instanceof Statement.Continuous)) {
        lines.add(statement.rewritten(expr -> withoutIntegral(expr, rates)));
      }
    }
    rates.keySet().stream()
        .filter(name -> name.startsWith(Template.HIDDEN))
        .forEach(name -> lines.add(new Statement.State(text.name(name), text.number(0), null, "")));
    lines.addAll(step(rates));
    Map<String, Double> known =
        model.declaration(SPINUP) == null
            ? Map.of(ContinuousModel.INTERVAL, end / steps, SPINUP, spinning ? 1.0 : 0.0)
            : Map.of(ContinuousModel.INTERVAL, end / steps);
    return lines.stream()
        .map(
            line ->
                line.rewritten(
                    expr ->
                        expr instanceof Name name && known.containsKey(name.text())
                            ? text.number(requireNonNull(known.get(name.text())))
                            : Transcription.inPeriods(expr)))
        .toList();
  }

  /** An integral is the last value of a further state, as is the discounting within it. */
  private Expr withoutIntegral(Expr expr, Map<String, Expr> rates) {
    if (!(expr instanceof Expr.Call call)) {
      return expr;
    }
    if (call.function().text().equals("sum")) {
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
  private List<Statement> held(Statement.Choice control, int count, int intervals) {
    if (intervals > count) {
      return List.of(control);
    }
    double[] starts = new double[count + 1];
    LongStream.range(0, intervals).forEach(k -> starts[(int) (k * count / intervals)] = 1);
    Expr first = new Expr.Series(starts, text.span());
    Name input = new Name(Transcription.input(control.name()), control.name().span());
    Name last = text.name("$held " + control.name().text());
    Statement.Range range = control.range();
    Double fixed = model.settings().get(control.name().text());
    Expr value = text.of("if({0}, {1}, {2})", first, input, last);
    Expr lower = fixed == null ? range.lower() : text.number(fixed);
    return List.of(
        new Statement.Choice(
            Role.CONTROL,
            input,
            new Statement.Range(
                lower,
                text.of("if({0}, {1}, {2})", first, fixed == null ? range.upper() : lower, lower),
                range.span()),
            control.guess(),
            ""),
        new Statement.Definition(
            control.name(),
            isConstant(range)
                ? value
                : text.of("max({0}, min({1}, {2}))", range.lower(), range.upper(), value),
            false,
            control.description()),
        new Statement.State(last, text.number(0), null, ""),
        new Statement.Next(last, control.name()));
  }

  private boolean isConstant(Statement.Range range) {
    return Stream.of(range.lower(), range.upper())
        .flatMap(end -> end.names().stream())
        .allMatch(
            name ->
                name.text().equals("pi")
                    || model.declaration(name.text()) instanceof Statement.Param);
  }

  /**
   * Each later stage has its own copy of the states, and of the definitions and roots that the
   * rates need.
   */
  private List<Statement> step(Map<String, Expr> rates) {
    List<Statement.Declaration> needed = needed(rates.values());
    Set<String> moving = new HashSet<>(rates.keySet());
    needed.forEach(each -> moving.add(each.name().text()));
    List<Statement> lines = new ArrayList<>();
    Map<String, List<Expr>> slopes = new LinkedHashMap<>();
    for (int s = 0; s < tableau.reaches().length; s++) {
      int stage = s;
      Expr reach = text.number(tableau.reaches()[stage] * (end / steps));
      UnaryOperator<Expr> staged =
          expr ->
              !(expr instanceof Name name) || stage == 0
                  ? expr
                  : moving.contains(name.text())
                      ? new Name(at(stage, name.text()), name.span())
                      : name.text().equals(ContinuousModel.TIME)
                              || (name.text().equals("year") && model.declaration("year") == null)
                          ? text.of("t + {0}", reach)
                          : expr;
      rates.forEach(
          (state, rate) -> {
            List<Expr> own = slopes.computeIfAbsent(state, key -> new ArrayList<>());
            if (stage > 0) {
              lines.add(
                  text.define(
                      at(stage, state),
                      text.of("{0} + {1} * {2}", text.name(state), reach, own.get(stage - 1))));
            }
            own.add(rate.rewritten(staged));
          });
      needed.stream()
          .filter(each -> stage > 0)
          .forEach(
              each -> lines.add(renamed(each, at(stage, each.name().text())).rewritten(staged)));
    }
    slopes.forEach(
        (state, own) ->
            lines.add(
                new Statement.Next(
                    text.name(state),
                    text.of(
                        "{0} + {1}",
                        text.name(state),
                        text.of(tableau.increment(), own.toArray(Expr[]::new))))));
    return lines;
  }

  private List<Statement.Declaration> needed(Collection<Expr> rates) {
    Map<String, Statement.Declaration> needed = new LinkedHashMap<>();
    for (Deque<Expr> open = new ArrayDeque<>(rates); !open.isEmpty(); ) {
      for (Name use : open.pop().names()) {
        Statement.Declaration used = model.declaration(use.text());
        if ((used instanceof Statement.Definition || used instanceof Statement.Root)
            && needed.putIfAbsent(use.text(), used) == null) {
          used.expressions().forEach(open::add);
        }
      }
    }
    return List.copyOf(needed.values());
  }

  private static Statement renamed(Statement.Declaration declaration, String name) {
    Name fresh = new Name(name, declaration.name().span());
    return declaration instanceof Statement.Root root
        ? new Statement.Root(fresh, root.range(), root.residual(), null, "")
        : new Statement.Definition(fresh, ((Statement.Definition) declaration).value(), false, "");
  }
}
