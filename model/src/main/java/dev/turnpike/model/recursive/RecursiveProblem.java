package dev.turnpike.model.recursive;

import dev.turnpike.model.Decision;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Bellman equation on a box of states. It answers the batches of a {@link Sweep} alone. */
public final class RecursiveProblem implements Problem {
  private static final int CHECKED_POINTS = 512;
  private static final int TRIAL_RUNS = 8;
  private static final int LANES = 128;

  final RecursiveModel model;
  final Shocks.Quadrature quadrature;
  final Shocks.Quadrature finer;
  private final Map<Level, Basis> bases = Collections.synchronizedMap(new HashMap<>());
  private final Map<Level, double[][]> nodes = Collections.synchronizedMap(new HashMap<>());

  final int runs;
  final int length;
  private final Lazy<OnePeriod> paths;

  /** The last fit simulated, since it serves the paths, the findings and the warnings. */
  private record Simulated(double[] point, Simulations simulations) {}

  private volatile @Nullable Simulated latest;

  /** With so many points for each shock, and simulations of so many runs and periods. */
  RecursiveProblem(RecursiveModel model, int order, int runs, int length) {
    this.runs = runs;
    this.length = length;
    paths = new Lazy<>(model.formulation.graph(), model::pathFunction);
    this.model = model;
    quadrature = model.shocks.quadrature(order);
    finer = model.shocks.quadrature(order + (model.shocks.shockNames.size() <= 2 ? 2 : 1));
  }

  public int states() {
    return model.states.size();
  }

  public int combinations() {
    return model.shocks.combinations.length;
  }

  public double discount() {
    return model.discount;
  }

  Basis basis(Level level) {
    return bases.computeIfAbsent(level, key -> level.basis(states(), model.moved));
  }

  /** The number of a level's nodes, for each combination of the chains. */
  public int size(Level level) {
    return basis(level).size();
  }

  /** Roughly the operations to follow a policy from so many states. */
  public double work(Level level, int points) {
    return (double) points * quadrature.weights().length * basis(level).work();
  }

  public double[][] nodes(Level level) {
    return nodes.computeIfAbsent(
        level,
        key ->
            Stream.of(basis(level).nodes())
                .map(node -> inBox(node, 1, 2))
                .toArray(double[][]::new));
  }

  /**
   * Where the error is estimated. They are shifted, since Sobol's own points are nodes of some
   * bases.
   */
  public double[][] checkedStates() {
    return CompletePolynomial.sobol(states(), CHECKED_POINTS)
        .map(point -> inBox(point, 1 / (Math.PI * CHECKED_POINTS), 1))
        .toArray(double[][]::new);
  }

  private double[] inBox(double[] point, double shift, double width) {
    return IntStream.range(0, point.length)
        .mapToDouble(
            i -> {
              double share = (point[i] + shift) / width;
              return (1 - share) * model.states.get(i).lower()[0]
                  + share * model.states.get(i).upper()[0];
            })
        .toArray();
  }

  /** The model's guess of the controls, at so many states in each combination. */
  public double[] guess(int points) {
    return Improvement.joined(Collections.nCopies(points * combinations(), model.controlsAt()));
  }

  /** The coefficients of the next period's value, as expected from one combination. */
  double[] expected(Level level, double[] values, int combination) {
    double[] mean = new double[size(level)];
    for (int next = 0; next < combinations(); next++) {
      double chance = model.shocks.transitions[combination][next];
      for (int k = 0; k < mean.length && chance > 0; k++) {
        mean[k] += chance * values[next * mean.length + k];
      }
    }
    return basis(level).fit(mean);
  }

  /** The fitted value at other states, by combination and then by state. */
  public double[] valuesAt(Level level, double[] values, double[][] states) {
    return interpolated(level, values, states);
  }

  /** Likewise the fitted controls, within their bounds. */
  public double[] controlsAt(Level level, double[] controls, double[][] states) {
    return bounded(interpolated(level, controls, states));
  }

  double[] bounded(double[] controls) {
    int m = model.controls.size();
    Arrays.setAll(
        controls, k -> Math.max(model.lower[k % m], Math.min(model.upper[k % m], controls[k])));
    return controls;
  }

  /** At the first state. */
  public double firstValue(Level level, double[] values) {
    return read(
        basis(level).reader(1),
        coefficients(level, values, model.shocks.first),
        List.of(model.firstStates))[0];
  }

  private double[] interpolated(Level level, double[] atNodes, double[][] states) {
    Basis.Reader reader = basis(level).reader(LANES);
    return Improvement.joined(
        IntStream.range(0, combinations())
            .mapToObj(y -> read(reader, coefficients(level, atNodes, y), List.of(states)))
            .toList());
  }

  /** Those of each of the quantities that are given at every node, in one combination. */
  double[][] coefficients(Level level, double[] atNodes, int combination) {
    int size = size(level);
    int each = atNodes.length / size / combinations();
    return IntStream.range(0, each)
        .mapToObj(
            c ->
                basis(level)
                    .fit(
                        IntStream.range(0, size)
                            .mapToDouble(k -> atNodes[(combination * size + k) * each + c])
                            .toArray()))
        .toArray(double[][]::new);
  }

  Basis.Reader reader(Level level) {
    return basis(level).reader(LANES);
  }

  /** Some fits at some states, by state and then by fit. */
  double[] read(Basis.Reader reader, double[][] fits, List<double[]> states) {
    double[] all = new double[states.size() * fits.length];
    double[][] placed = new double[states()][LANES];
    double[][] fitted = new double[1][LANES];
    for (int first = 0; first < states.size(); first += LANES) {
      int count = Math.min(LANES, states.size() - first);
      for (int i = 0; i < placed.length; i++) {
        Decision box = model.states.get(i);
        for (int lane = 0; lane < count; lane++) {
          placed[i][lane] =
              2 * (states.get(first + lane)[i] - box.lower()[0]) / (box.upper()[0] - box.lower()[0])
                  - 1;
        }
      }
      for (int c = 0; c < fits.length; c++) {
        reader.read(fits[c], 0, placed, count, new int[0], fitted);
        for (int lane = 0; lane < count; lane++) {
          all[(first + lane) * fits.length + c] = fitted[0][lane];
        }
      }
    }
    return all;
  }

  /** Of a packed {@link Fit}. */
  Simulations simulations(double[] point) {
    Simulated known = latest;
    if (known == null || !Arrays.equals(known.point(), point)) {
      Fit fit = Fit.unpack(point);
      known =
          new Simulated(
              point,
              new Simulations(model, paths.get(), new Rule(this, fit), fit.seed(), runs, length));
      latest = known;
    }
    return known.simulations();
  }

  /**
   * What a few simulations of a fit show: whether they reach states at which the model is
   * undefined, and the share outside the box.
   */
  public record Trial(boolean breaksDown, double outside) {}

  public Trial tried(Fit fit) {
    Simulations few =
        new Simulations(model, paths.get(), new Rule(this, fit), fit.seed(), TRIAL_RUNS, length);
    return new Trial(few.brokeDown, few.outside[states()]);
  }

  /** The share of the simulated states that are outside the box. */
  public double outside(double[] point) {
    return simulations(point).outside[states()];
  }

  @Override
  public Space space() {
    return Space.ofSlabs((long) work(new Level(Level.Family.SMOLYAK, 0), LANES));
  }

  @Override
  public Set<Capability> offers() {
    return Set.of(Capability.RECURSION);
  }

  @Override
  public Evaluator evaluator() {
    Improvement improvement = new Improvement(model);
    return new Evaluator() {
      @Override
      public double[][] slabs(Batch.Slabs batch) {
        return Stream.of(batch.points())
            .map(slab -> Sweep.answer(RecursiveProblem.this, improvement, slab, batch.length()))
            .toArray(double[][]::new);
      }
    };
  }
}
