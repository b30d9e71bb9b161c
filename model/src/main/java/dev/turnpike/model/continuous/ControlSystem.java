package dev.turnpike.model.continuous;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A continuous model as a feedback rule sees it: costs and rates as functions of states and
 * controls alone.
 */
public final class ControlSystem {
  /**
   * Columns of an outcome. For a minimum time, the cost's says whether the target is reached. The
   * rates follow, and last the largest excess over a constraint.
   */
  public static final int COST = Dynamics.PAYOFF;

  public static final int DISCOUNT = Dynamics.DISCOUNT;
  public static final int RATES = Dynamics.RATES;

  private static final int MOST_STATES = 4;

  private final boolean minimizesTime;
  private final Dynamics dynamics;
  private final Problem problem;
  private final double[] start;
  private final List<Decision> axes = new ArrayList<>();

  public ControlSystem(ContinuousModel written) {
    minimizesTime = written.minimizesTime();
    ContinuousModel model = minimizesTime ? withTestAsObjective(written) : written;
    requireStationary(model);
    model.requireDiscount();
    dynamics = new Dynamics(model, false);
    if (!minimizesTime && !isIntegral(model, model.all(Statement.Objective.class).get(0).value())) {
      throw model
          .all(Statement.Objective.class)
          .get(0)
          .value()
          .span()
          .error(
              "a feedback rule needs an objective that is one integral",
              "Put all its terms inside integral(...).");
    }
    start = dynamics.start();
    problem =
        CompiledProblem.ofColumns(
            dynamics.formulation,
            Stream.concat(dynamics.columns.stream(), Stream.of(dynamics.formulation.violation()))
                .toList());
    model.states().forEach(state -> addAxis(model, state, Role.STATE, state.domain()));
    model.controls().forEach(control -> addAxis(model, control, Role.CONTROL, control.range()));
    Set<String> settable =
        Stream.concat(
                parameters().stream().map(Quantity::name),
                dynamics.names.stream().skip(dynamics.states))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (String name : model.settings().keySet()) {
      if (!settable.contains(Names.canonical(name))) {
        throw new InputException(
            "set." + name,
            "the model has no parameter '" + name + "'",
            Spelling.suggest(name, settable));
      }
    }
  }

  private static ContinuousModel withTestAsObjective(ContinuousModel model) {
    List<Statement> lines = new ArrayList<>();
    for (Statement statement : model.statements()) {
      if (statement instanceof Statement.Discount discount) {
        throw discount.span().error("a minimum time is not discounted", "Remove this line.");
      }
      if (statement instanceof Statement.Target target) {
        lines.add(new Statement.Discount(new Expr.Literal(1, target.span()), target.span()));
        lines.add(new Statement.Objective(false, target.test(), null, target.span()));
      } else {
        lines.add(statement);
      }
    }
    return new ContinuousModel(model.file(), lines, model.settings());
  }

  private static void requireStationary(ContinuousModel model) {
    if (model.states().size() > MOST_STATES) {
      throw model
          .states()
          .get(MOST_STATES)
          .name()
          .span()
          .error(
              "a grid can hold at most " + MOST_STATES + " states",
              "Solve for a path instead, with the method auto.");
    }
    for (Statement line : model.statements()) {
      boolean free =
          line instanceof Statement.Choice choice
              && choice.role() != Role.CONTROL
              && !model.settings().containsKey(choice.name().text());
      if (free
          || line instanceof Statement.Until
          || line instanceof Statement.Forecast
          || line instanceof Statement.Event) {
        throw (line instanceof Statement.Declaration declaration
                ? declaration.name().span()
                : ((Statement.Continuous) line).span())
            .error(
                "a feedback rule depends on the states alone, so it allows no horizon, forecast, event or free variable",
                "Remove this line, fix a variable with --set, or solve for a path.");
      }
      boolean counts =
          line instanceof Statement.Rate
              || line instanceof Statement.Discount
              || line instanceof Statement.Objective
              || line instanceof Statement.Require;
      for (Expr expr : counts ? line.expressions().toList() : List.<Expr>of()) {
        if (model.reach(expr).contains(ContinuousModel.TIME)
            || (model.reach(expr).contains("year") && model.declaration("year") == null)
            || (line instanceof Statement.Require && isOverTime(model, expr))) {
          throw expr.span()
              .error(
                  "this depends on the time or on the whole path, and a feedback rule on the states alone",
                  "Make what changes a state of its own, or solve for a path.");
        }
      }
    }
  }

  /**
   * Whether an expression holds an integral or a final value. A cap on a peak holds at each
   * instant, so it may stay.
   */
  private static boolean isOverTime(ContinuousModel model, Expr expr) {
    List<Expr> parts = new ArrayList<>();
    Stream.concat(
            Stream.of(expr),
            model.reach(expr).stream()
                .map(model::declaration)
                .filter(Statement.Definition.class::isInstance)
                .flatMap(each -> requireNonNull(each).expressions()))
        .forEach(
            each ->
                each.rewritten(
                    part -> {
                      parts.add(part);
                      return part;
                    }));
    return parts.stream()
        .anyMatch(
            part ->
                part instanceof Expr.Call call && call.function().text().matches("integral|final"));
  }

  /** Whether it is a sum of integrals, each times a constant. */
  private static boolean isIntegral(ContinuousModel model, Expr expr) {
    if (expr instanceof Expr.Name name) {
      return model.declaration(name.text()) instanceof Statement.Definition definition
          && isIntegral(model, definition.value());
    }
    if (expr instanceof Expr.Call call) {
      return call.function().text().equals("integral")
          || (call.function().text().equals("-") && isIntegral(model, call.arguments().get(0)));
    }
    if (!(expr instanceof Expr.Chain chain)) {
      return false;
    }
    List<Integer> moving =
        IntStream.range(0, chain.operands().size())
            .filter(
                k ->
                    !chain.operands().get(k).names().stream()
                        .allMatch(
                            name -> model.declaration(name.text()) instanceof Statement.Param))
            .boxed()
            .toList();
    boolean sum =
        chain.operators().get(0).matches("[+-]") && moving.size() == chain.operands().size();
    boolean multiple =
        chain.operators().get(0).matches("[*/]")
            && moving.size() == 1
            && (moving.get(0) == 0 || chain.operators().get(moving.get(0) - 1).equals("*"));
    return (sum || multiple)
        && moving.stream().allMatch(k -> isIntegral(model, chain.operands().get(k)));
  }

  private void addAxis(
      ContinuousModel model,
      Statement.Declaration declaration,
      Role role,
      Statement.@Nullable Range range) {
    String name = declaration.name().text();
    double[] ends =
        range == null
            ? new double[] {Double.NaN, Double.NaN}
            : new double[] {model.constant(range.lower()), model.constant(range.upper())};
    double first = start[axes.size()];
    if (!(Double.isFinite(ends[1] - ends[0])
        && first >= ends[0]
        && first <= ends[1]
        && (role == Role.CONTROL || ends[0] < ends[1]))) {
      throw declaration
          .name()
          .span()
          .error(
              "a grid needs finite bounds for "
                  + name
                  + ", in order and with its first value between them",
              "Write them as in: state x = 0 in [-2, 2]");
    }
    boolean fixed = model.settings().containsKey(name);
    axes.add(
        new Decision(
            name,
            role,
            declaration.description(),
            new double[] {fixed ? first : ends[0]},
            new double[] {fixed ? first : ends[1]}));
  }

  public boolean minimizesTime() {
    return minimizesTime;
  }

  public boolean maximizes() {
    return dynamics.maximizes;
  }

  public List<Quantity> parameters() {
    return dynamics.formulation.parameters();
  }

  /** The states with their domains. */
  public List<Decision> states() {
    return axes.subList(0, dynamics.states);
  }

  public List<Decision> controls() {
    return axes.subList(dynamics.states, axes.size());
  }

  public double[] firstState() {
    return Arrays.copyOf(start, dynamics.states);
  }

  /** The kernel's input for these states and controls. */
  public double[] moment(double[] state, double[] control) {
    double[] moment = start.clone();
    System.arraycopy(state, 0, moment, 0, state.length);
    System.arraycopy(control, 0, moment, state.length, control.length);
    return moment;
  }

  /** Gives an outcome for each moment, through the batch kernel. For one thread. */
  public UnaryOperator<double[][]> kernel() {
    Evaluator evaluator = problem.evaluator();
    return moments -> evaluator.evaluate(new Batch.Rows(moments));
  }

  /** The states, controls and definitions along a path of moments. */
  public List<Quantity> along(double[][] moments) {
    List<Formulation.Named> shown =
        dynamics.formulation.named().stream()
            .filter(
                each ->
                    axes.stream().anyMatch(axis -> axis.name().equals(each.name()))
                        || (each.role() == Role.DEFINITION
                            && !each.name().matches("\\$.*|dt|year")
                            && !each.node().isNumber()
                            && each.node() != dynamics.formulation.cost()
                            && dynamics.formulation.graph().negative(each.node())
                                != dynamics.formulation.cost()))
            .toList();
    double[][] values =
        CompiledProblem.ofColumns(
                dynamics.formulation, shown.stream().map(Formulation.Named::node).toList())
            .evaluator()
            .evaluate(new Batch.Rows(moments));
    return IntStream.range(0, shown.size())
        .mapToObj(
            k -> {
              Optional<Decision> axis =
                  axes.stream().filter(each -> each.name().equals(shown.get(k).name())).findFirst();
              return new Quantity(
                  shown.get(k).name(),
                  axis.map(Decision::role).orElse(Role.DEFINITION),
                  axis.map(Decision::description).orElse(shown.get(k).description()),
                  true,
                  Stream.of(values).mapToDouble(row -> row[1 + k]).toArray());
            })
        .toList();
  }
}
