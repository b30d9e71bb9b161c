package dev.turnpike.model.recursive;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constants;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.findings.Approximation;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with {@code periods inf}. Its points are packed {@link Fit}s, its decisions the controls
 * at the first state, and its paths the means of simulations.
 */
public final class RecursiveInstance implements Instance {
  private static final Option QUADRATURE =
      new Option("quadrature", "5", "Gauss-Hermite points for each shock");
  private static final Option SIMULATIONS =
      new Option("simulations", "1000", "runs from which the paths and bands are taken");
  private static final Option LENGTH = new Option("length", "100", "the periods in each of those");

  /** The nodes on each axis of the rule's grid, by the number of states, and the most in all. */
  private static final int[] GRID = {101, 41, 13, 7, 5, 3, 3, 3};

  private static final double MOST_GRID = 200_000;
  private static final int FEWEST_PERIODS = 4;

  private final RecursiveModel model;
  private final RecursiveProblem problem;

  public RecursiveInstance(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Options options,
      Constants constants) {
    int runs = options.whole(SIMULATIONS, 1, 1_000_000);
    int length = options.whole(LENGTH, 1, 100_000);
    model =
        new RecursiveModel(file, statements, settings, constants, Math.max(FEWEST_PERIODS, length));
    int shocks = model.shocks.shockNames.size();
    problem =
        new RecursiveProblem(
            model, options.whole(QUADRATURE, 1, shocks <= 2 ? 50 : 12), runs, length);
  }

  /**
   * Whether the model has {@code periods inf}. Throws {@link InputException} if it lacks that, and
   * needs it.
   */
  public static boolean isMeant(List<Statement> statements, Constants constants) {
    return RecursiveModel.isMeant(statements, constants);
  }

  @Override
  public Evaluation describe(double[] point) {
    if (point.length == 0) {
      return new Evaluation(Double.NaN, Double.NaN, List.of(), "no sweep was completed");
    }
    Improvement.Optimum first = new Rule(problem, Fit.unpack(point)).first();
    double objective = signed(first.at.value());
    List<Quantity> quantities = new ArrayList<>();
    List<Formulation.Named> shown = model.paths();
    List<String> controls = model.controls.stream().map(Decision::name).toList();
    for (int k = 0; k < shown.size(); k++) {
      Formulation.Named named = shown.get(k);
      int control = controls.indexOf(named.name());
      if (control >= 0) {
        quantities.add(
            new Quantity(
                named.name(),
                Role.CONTROL,
                named.description(),
                false,
                new double[] {first.point[control]}));
      }
      Role role =
          named.role() != Role.CONTROL ? named.role() : control >= 0 ? Role.REPORT : Role.STATE;
      quantities.add(
          new Quantity(
              named.name(), role, named.description(), true, problem.simulations(point).means[k]));
    }
    quantities.addAll(constants(objective));
    return new Evaluation(
        objective,
        first.at.violation(),
        quantities,
        first.at.isFeasible() ? "" : "no control is feasible at the first state");
  }

  /** The quantities without periods: the objective's name, and those that no decision moves. */
  private List<Quantity> constants(double objective) {
    Formulation formulation = model.formulation;
    Dependence dependence = new Dependence(formulation.graph());
    List<Quantity> quantities = new ArrayList<>();
    for (Formulation.Named named : formulation.named()) {
      boolean isObjective =
          objectiveName().filter(name -> name.objectiveName().equals(named.name())).isPresent();
      if (isObjective || !(named.node().varies() || dependence.decided(named.node()))) {
        quantities.add(
            new Quantity(
                named.name(),
                named.role(),
                named.description(),
                false,
                isObjective
                    ? new double[] {objective}
                    : requireNonNull(
                        new Interpreter(formulation.graph(), 1)
                            .evaluate(List.of(named.node()))
                            .get(named.node()))));
      }
    }
    return quantities;
  }

  @Override
  public List<Finding> findings(double[] point) {
    Fit fit = Fit.unpack(point);
    Map<String, Bands.Band> bands = new LinkedHashMap<>();
    List<Formulation.Named> shown = model.paths();
    for (int k = 0; k < shown.size(); k++) {
      double[][] quantiles = problem.simulations(point).quantiles[k];
      if (!Arrays.equals(quantiles[0], quantiles[quantiles.length - 1])) {
        bands.put(shown.get(k).name(), Bands.Band.of(quantiles));
      }
    }
    return List.of(
        new Approximation(
            fit.level().family().word(),
            problem.size(fit.level()),
            fit.rounds(),
            fit.error(),
            problem.outside(point)),
        new Bands(bands),
        rule(fit));
  }

  private FeedbackRule rule(Fit fit) {
    int n = problem.states();
    int m = model.controls.size();
    int count =
        (int)
            Math.max(
                2,
                Math.min(GRID[n - 1], StrictMath.pow(MOST_GRID / problem.combinations(), 1.0 / n)));
    Map<String, double[]> axes = new LinkedHashMap<>();
    model.states.forEach(
        state ->
            axes.put(
                state.name(),
                IntStream.range(0, count)
                    .mapToDouble(
                        k ->
                            (state.lower()[0] * (count - 1 - k) + state.upper()[0] * k)
                                / (count - 1))
                    .toArray()));
    List<double[]> ticks = List.copyOf(axes.values());
    double[][] grid =
        Stream.of(ChebyshevSum.terms(n, count - 1, any -> 0, 0))
            .map(node -> IntStream.range(0, n).mapToDouble(i -> ticks.get(i)[node[i]]).toArray())
            .toArray(double[][]::new);
    axes.putAll(model.shocks.chains);
    double[] fitted = problem.valuesAt(fit.level(), fit.values(), grid);
    double[] value = new double[fitted.length];
    double[][] controls = new double[m][value.length];
    Rule rule = new Rule(problem, fit);
    for (int y = 0; y < problem.combinations(); y++) {
      List<Rule.Action> actions = rule.at(List.of(grid), y);
      for (int k = 0; k < grid.length; k++) {
        value[k * problem.combinations() + y] = signed(fitted[y * grid.length + k]);
        for (int c = 0; c < m; c++) {
          controls[c][k * problem.combinations() + y] = actions.get(k).point()[c];
        }
      }
    }
    Map<String, double[]> byName = new LinkedHashMap<>();
    IntStream.range(0, m).forEach(c -> byName.put(model.controls.get(c).name(), controls[c]));
    return new FeedbackRule(axes, value, byName);
  }

  @Override
  public List<String> doubts(double[] point) {
    return new FitDoubts(problem, point).all();
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    throw new InputException(
        "model",
        "a model with 'periods inf' has a rule, and no decisions to evaluate",
        "Use 'turnpike run'.");
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public boolean maximizes() {
    return model.formulation.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return DiscreteInstance.objectiveName(model.statements, model.formulation);
  }

  @Override
  public int periods() {
    return 1;
  }

  @Override
  public List<Quantity> parameters() {
    return model.formulation.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return model.controls;
  }

  @Override
  public List<String> coordinateNames() {
    return List.of();
  }

  @Override
  public List<Option> options() {
    return List.of(QUADRATURE, SIMULATIONS, LENGTH);
  }

  @Override
  public List<String> warnings() {
    return model.formulation.warnings();
  }

  @Override
  public long memory() {
    return (long) Double.BYTES * model.paths().size() * (6L * problem.length + 2L * problem.runs);
  }
}
