package dev.turnpike.model.continuous;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A continuous model at one instant: its payoff, discount rate and rates as functions of a moment.
 * A moment lists the states, the controls, the forecasts, the variables and events, and the time.
 */
public final class Dynamics {
  /**
   * Columns of {@link InstantEvaluator#values}. The rates follow, then what each forecast is of.
   */
  public static final int PAYOFF = 0;

  public static final int DISCOUNT = 1;
  public static final int RATES = 2;

  private static final double UNBOUNDED = 1e150;

  public final int states;
  public final int controls;
  public final int forecasts;
  public final boolean maximizes;

  /** The names in a moment. */
  public final List<String> names = new ArrayList<>();

  private final ContinuousModel model;
  public final Formulation formulation;

  /** The terms of an evaluator's columns after the payoff. */
  final List<Node> columns;

  private final Problem problem;
  private final IdentityHashMap<Expr, String> constants = new IdentityHashMap<>();

  /** With {@code planner}, each forecast is what it forecasts, and so is not part of a moment. */
  public Dynamics(ContinuousModel model, boolean planner) {
    this.model = model;
    states = model.states().size();
    controls = model.controls().size();
    forecasts = planner ? 0 : model.forecasts().size();
    List<Statement.Declaration> given = new ArrayList<>(model.states());
    given.addAll(model.controls());
    given.addAll(model.forecasts().subList(0, forecasts));
    model.all(Statement.Choice.class).stream()
        .filter(choice -> choice.role() != Role.CONTROL)
        .forEach(given::add);
    given.addAll(model.all(Statement.Event.class));

    Template text = new Template(model.discount().span());
    List<Statement> lines = new ArrayList<>();
    for (Expr.Name name :
        Stream.concat(
                given.stream().map(Statement.Declaration::name),
                Stream.of(text.name(ContinuousModel.TIME)))
            .toList()) {
      names.add(name.text());
      lines.add(
          new Statement.Choice(
              Role.VARIABLE,
              name,
              text.range(text.number(-UNBOUNDED), text.number(UNBOUNDED)),
              null,
              ""));
    }
    lines.addAll(equations(text, planner));
    List<Expr> outputs = new ArrayList<>(List.of(model.discount().rate()));
    model.states().forEach(state -> outputs.add(model.rate(state)));
    model.forecasts().subList(0, forecasts).forEach(forecast -> outputs.add(forecast.of()));
    List<String> outputNames =
        outputs.stream().map(output -> nameFor(output, text, lines)).toList();
    settingsAndBounds().forEach(expr -> nameFor(expr, text, lines));

    Map<String, Double> parameters = new HashMap<>(model.settings());
    parameters
        .keySet()
        .removeIf(name -> !(model.declaration(Names.canonical(name)) instanceof Statement.Param));
    formulation = Formulator.formulate(model.file(), lines, parameters);
    maximizes = formulation.maximizes();
    columns = outputNames.stream().map(formulation::node).toList();
    problem = CompiledProblem.ofColumns(formulation, columns);
  }

  private List<Statement> equations(Template text, boolean planner) {
    List<Statement> lines =
        new ArrayList<>(List.of(text.define(ContinuousModel.INTERVAL, text.number(0))));
    if (model.declaration("year") == null) {
      lines.add(text.define("year", text.name(ContinuousModel.TIME)));
    }
    for (Statement statement : model.statements()) {
      boolean kept =
          statement instanceof Statement.Param
              || statement instanceof Statement.Root
              || statement instanceof Statement.Objective
              || statement instanceof Statement.Require
              || (statement instanceof Statement.Definition definition && !definition.report());
      if (kept) {
        lines.add(statement.rewritten(Dynamics::withoutReductions));
      } else if (planner && statement instanceof Statement.Forecast forecast) {
        lines.add(new Statement.Definition(forecast.name(), forecast.of(), false, ""));
      }
    }
    return lines;
  }

  /** At an instant, an integral is its integrand. */
  private static Expr withoutReductions(Expr expr) {
    if (expr instanceof Expr.Call call && call.is(Expr.WHEN)) {
      // Here the time is an input.
      return new Expr.Call("if", call.arguments(), call.span());
    }
    if (expr instanceof Expr.Call call && call.function().text().equals("sum")) {
      throw call.function()
          .span()
          .error("a sum over periods would depend on the time grid", "Write integral(...).");
    }
    return expr instanceof Expr.Call call
            && Set.of("integral", "final", "peak").contains(call.function().text())
            && call.arguments().size() == 1
        ? call.arguments().get(0)
        : expr;
  }

  private Stream<Expr> settingsAndBounds() {
    return model.statements().stream()
        .filter(
            line ->
                line instanceof Statement.State
                    || line instanceof Statement.Choice
                    || line instanceof Statement.Forecast
                    || line instanceof Statement.Steady)
        .flatMap(Statement::expressions);
  }

  private String nameFor(Expr expr, Template text, List<Statement> lines) {
    return constants.computeIfAbsent(
        expr,
        key -> {
          String name = Template.HIDDEN + lines.size();
          lines.add(text.define(name, expr.rewritten(Dynamics::withoutReductions)));
          return name;
        });
  }

  public int size() {
    return names.size();
  }

  /** The value at a moment of an expression from a state, decision, or steady line. */
  public double valueOf(Expr expr, double[] moment) {
    Node node = node(expr);
    return node.isNumber()
        ? node.value(0)
        : requireNonNull(
            new Interpreter(formulation.graph(), 1, formulation.inputs(), moment)
                .evaluate(List.of(node))
                .get(node))[0];
  }

  public boolean isConstant(Expr expr) {
    return node(expr).isNumber();
  }

  private Node node(Expr expr) {
    return formulation.node(requireNonNull(constants.get(expr)));
  }

  /** Time 0, with the first states, and every decision at its guess or the middle of its range. */
  public double[] start() {
    double[] moment = new double[size()];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = moment.length - 2; i >= 0; i--) {
        Statement.Declaration declaration = model.declaration(names.get(i));
        if (declaration instanceof Statement.State state) {
          moment[i] = valueOf(state.initial(), moment);
        } else if (declaration instanceof Statement.Choice choice) {
          double[] range = range(choice.range(), moment);
          double guess =
              choice.guess() == null ? (range[0] + range[1]) / 2 : valueOf(choice.guess(), moment);
          moment[i] =
              Math.max(
                  range[0], Math.min(range[1], model.settings().getOrDefault(names.get(i), guess)));
        } else if (declaration instanceof Statement.Forecast forecast) {
          moment[i] = valueOf(forecast.of(), moment);
        }
      }
    }
    return moment;
  }

  /** The lower and upper end of a range; the whole line if there is none. */
  public double[] range(Statement.@Nullable Range range, double[] moment) {
    return range == null
        ? new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY}
        : new double[] {valueOf(range.lower(), moment), valueOf(range.upper(), moment)};
  }

  /** The domain of a state, or the bounds of a control, by its place in a moment. */
  public double[] range(int i, double[] moment) {
    return range(
        i < states
            ? model.states().get(i).domain()
            : i < states + controls ? model.controls().get(i - states).range() : null,
        moment);
  }

  public InstantEvaluator evaluator() {
    return new InstantEvaluator(problem.evaluator(), RATES + states + forecasts);
  }

  /**
   * Evaluates the model at an instant, for one thread. The payoff's column holds the cost: the
   * payoff negated.
   */
  public record InstantEvaluator(Evaluator evaluator, int columns) {
    public double[] values(double[] moment) {
      return evaluator.evaluate(new Batch.Rows(new double[][] {moment}))[0];
    }

    /** For each column, its gradient in the moment. */
    public double[][] gradients(double[] moment) {
      double[][] points = new double[columns][];
      Arrays.fill(points, moment);
      return evaluator.evaluate(
          new Batch.Slopes(points, IntStream.range(0, columns).toArray(), new double[0]));
    }
  }
}
