package dev.turnpike.model.infinite;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A path of a continuous model, and the measures by which it is judged. */
public final class SolvedPath {
  private static final double STILL = 1e-3;

  /** The relative difference up to which two computed numbers count as equal. */
  private static final double ROUNDING = 1e-9;

  private final PathInstance instance;
  private final Setting setting;
  private final Dynamics dynamics;
  private final Evaluation evaluation;
  private final double[] point;
  private final double[] dates;
  private final Optional<SteadyState> steady;

  /** {@code evaluation} still has the rewrite's hidden names. */
  SolvedPath(PathInstance instance, Setting setting, Evaluation evaluation, double[] point) {
    this.instance = instance;
    this.setting = setting;
    this.evaluation = evaluation;
    this.point = point;
    dynamics = setting.dynamics();
    dates = values("$time");
    // From the path's own end, in case variables or events move the steady state, or there are
    // several.
    steady =
        evaluation.feasible()
            ? new CanonicalSystem(dynamics, moment(dates.length - 1))
                .steadyState()
                .or(setting::steady)
            : setting.steady();
  }

  public String grid() {
    return setting.grid().kind();
  }

  public double[] dates() {
    return dates;
  }

  public double[] intervals() {
    return Arrays.copyOf(values(ContinuousModel.INTERVAL), dates.length - 1);
  }

  /**
   * For an optimized grid, the intervals that sit on the shortest or the longest length allowed.
   */
  public OptionalLong intervalsAtBounds() {
    Grid grid = setting.grid();
    return grid.isFree()
        ? OptionalLong.of(
            DoubleStream.of(intervals())
                .filter(
                    length ->
                        length <= grid.shortest() * (1 + ROUNDING)
                            || length >= grid.longest() * (1 - ROUNDING))
                .count())
        : OptionalLong.empty();
  }

  /** The objective under the normalization that tends to the continuous value. */
  public double consistentValue() {
    return evaluation.objective() / (setting.alpha0() ? values(Transcription.FIRST_GROWTH)[0] : 1);
  }

  /**
   * The value in continuous time of the policy that passes through the path's states, if any does.
   */
  public OptionalDouble trackedValue() {
    List<double[]> moments = IntStream.range(0, dates.length).mapToObj(this::moment).toList();
    OptionalDouble cost = new Tracker(setting).cost(moments, values(Transcription.STEP));
    // Terms of the objective outside its integral are the same for both.
    Dynamics.InstantEvaluator evaluator = dynamics.evaluator();
    double[] weights = values("$weight");
    double discrete =
        IntStream.range(0, dates.length)
            .mapToDouble(n -> weights[n] * evaluator.values(moments.get(n))[Dynamics.PAYOFF])
            .sum();
    boolean plainIntegral =
        Math.abs(instance.signed(discrete) - consistentValue())
            <= ROUNDING * (1 + Math.abs(discrete));
    return cost.isPresent() && plainIntegral
        ? OptionalDouble.of(instance.signed(cost.getAsDouble()))
        : OptionalDouble.empty();
  }

  /** The states and controls at rest; empty if no steady state was found. */
  public Map<String, Double> steadyState() {
    return steady.map(setting::valuesAt).orElse(Map.of());
  }

  /** Which of these steady states, from 0, is nearest to the end of the path. */
  public int nearestOf(List<Map<String, Double>> steadyStates) {
    double[] end = moment(dates.length - 1);
    double[] distances =
        steadyStates.stream()
            .mapToDouble(
                rest ->
                    distance(
                        end, rest.values().stream().mapToDouble(Double::doubleValue).toArray()))
            .toArray();
    return IntStream.range(0, distances.length)
        .reduce((a, b) -> distances[b] < distances[a] ? b : a)
        .orElseThrow();
  }

  /** The slowest rate of approach to the steady state, below 0; NaN if it is not known. */
  public double stableRoot() {
    return steady.map(SteadyState::root).orElse(Double.NaN);
  }

  /** The Euclidean distance of the states at a date, by its number, from their steady values. */
  public double distance(int n) {
    return steady.map(rest -> distance(moment(n), rest.moment())).orElse(Double.NaN);
  }

  /**
   * Whether the path grows without end: it is still moving at the horizon, and there is either no
   * steady state, or only a distant one that a control's bound creates.
   */
  public boolean isUnbounded() {
    boolean artificial =
        steady.stream()
            .allMatch(
                rest ->
                    distance(dates.length - 1) > distance(0) / 2
                        && IntStream.range(dynamics.states, dynamics.states + dynamics.controls)
                            .anyMatch(
                                j ->
                                    DoubleStream.of(dynamics.range(j, rest.moment()))
                                        .anyMatch(end -> end == rest.moment()[j])));
    // On a free grid, a path can leave a steady state by the error of one long step.
    return artificial && !(steady.isPresent() && setting.grid().isFree()) && keepsMoving();
  }

  /** Whether the states are still on their way at the horizon, and not held up by their domains. */
  private boolean keepsMoving() {
    int last = dates.length - 1;
    double[] end = moment(last);
    double[] before = moment(last - 1);
    double[] first = moment(0);
    for (int i = 0; i < dynamics.states; i++) {
      double[] domain = dynamics.range(i, end);
      double travelled = Math.abs(end[i] - first[i]);
      boolean atEdge = Math.min(end[i] - domain[0], domain[1] - end[i]) <= STILL * travelled;
      if (!atEdge
          && Math.abs(end[i] - before[i]) > STILL * travelled + ROUNDING * Math.abs(end[i])) {
        return true;
      }
    }
    return !statesAtSearchEdge().isEmpty();
  }

  /** The states that reach the edge of the range that was searched for want of a domain. */
  public List<String> statesAtSearchEdge() {
    return instance.statesAtSearchEdge(point);
  }

  /** Whether the discount rate in the tail is, or presses down to, 0. */
  public boolean discountVanishes() {
    double[] rates = values(Transcription.DISCOUNT);
    return rates.length > 1 && rates[rates.length - 1] <= 10 * Transcription.LEAST_DISCOUNT;
  }

  private double[] moment(int n) {
    return dynamics.names.stream()
        .map(name -> name.equals(ContinuousModel.TIME) ? dates : values(name))
        .mapToDouble(path -> path[Math.min(n, path.length - 1)])
        .toArray();
  }

  private double distance(double[] first, double[] second) {
    return Math.sqrt(
        IntStream.range(0, dynamics.states)
            .mapToDouble(i -> (first[i] - second[i]) * (first[i] - second[i]))
            .sum());
  }

  private double[] values(String name) {
    return evaluation.quantity(name).values();
  }
}
