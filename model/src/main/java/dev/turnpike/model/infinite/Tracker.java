package dev.turnpike.model.infinite;

import dev.turnpike.model.continuous.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/**
 * The true value, in continuous time, of following a discrete path: in each interval the steering
 * controls take the constant values that land exactly on the path's next states.
 */
final class Tracker {
  private static final double ACCURACY = 1e-11;
  private static final int MOST_EVALUATIONS = 20_000;
  private static final int OTHER_STARTS = 8;

  /** How far a control may lie outside its bounds, as a share of its size. */
  private static final double BOUND_TOLERANCE = 1e-7;

  /** The integrator's least step, as a share of the interval. */
  private static final double SHORTEST_STEP = 1e-12;

  private final Dynamics dynamics;
  private final Dynamics.InstantEvaluator evaluator;
  private final int[] steered;
  private final int[] steering;

  /** An interval this short is first tried in one step, of a lower order. */
  private final double shortStep;

  Tracker(Setting setting) {
    dynamics = setting.dynamics();
    shortStep = setting.grid().horizon() / 1000;
    evaluator = dynamics.evaluator();
    List<ControlPairing.Pair> pairs = ControlPairing.pairs(setting.model(), setting.planner());
    boolean allPaired = pairs.size() == dynamics.states || dynamics.controls < dynamics.states;
    steered =
        allPaired
            ? pairs.stream()
                .mapToInt(pair -> dynamics.names.indexOf(pair.state().name().text()))
                .toArray()
            : IntStream.range(0, dynamics.states).toArray();
    steering =
        allPaired
            ? pairs.stream()
                .mapToInt(pair -> dynamics.names.indexOf(pair.control().name().text()))
                .toArray()
            : IntStream.range(dynamics.states, dynamics.states + dynamics.controls).toArray();
  }

  /**
   * The cost of the path through these moments, or empty if no admissible control can follow it.
   */
  OptionalDouble cost(List<double[]> moments, double[] steps) {
    // The states, then the discount factor, then the discounted cost so far.
    double[] carried = Arrays.copyOf(moments.get(0), dynamics.states + 2);
    carried[dynamics.states] = 1;
    carried[dynamics.states + 1] = 0;
    for (int n = 0; n + 1 < moments.size(); n++) {
      Optional<double[]> landed = land(carried, moments.get(n), moments.get(n + 1), steps[n]);
      if (landed.isEmpty()) {
        return OptionalDouble.empty();
      }
      carried = landed.get();
    }
    double[] last = moments.get(moments.size() - 1).clone();
    System.arraycopy(carried, 0, last, 0, dynamics.states);
    double[] tail = evaluator.values(last);
    double cost =
        carried[dynamics.states + 1]
            + carried[dynamics.states] * tail[Dynamics.PAYOFF] / tail[Dynamics.DISCOUNT];
    return Double.isFinite(cost) ? OptionalDouble.of(cost) : OptionalDouble.empty();
  }

  private Optional<double[]> land(double[] from, double[] moment, double[] next, double step) {
    double duration = next[next.length - 1] - moment[moment.length - 1];
    UnaryOperator<double[]> flow =
        controls -> integrate(from, with(moment, controls), step, duration);
    if (steering.length == 0) {
      return Optional.of(flow.apply(new double[0]));
    }
    double[][] ranges =
        IntStream.of(steering).mapToObj(j -> dynamics.range(j, moment)).toArray(double[][]::new);
    double[] sizes = Stream.of(ranges).mapToDouble(range -> 0.01 * (range[1] - range[0])).toArray();
    UnaryOperator<double[]> miss =
        controls -> {
          double[] reached = flow.apply(controls);
          return IntStream.of(steered).mapToDouble(i -> reached[i] - next[i]).toArray();
        };
    return IntStream.rangeClosed(0, OTHER_STARTS)
        .mapToObj(
            k ->
                IntStream.range(0, steering.length)
                    .mapToDouble(
                        j ->
                            k == 0
                                ? moment[steering[j]]
                                : ranges[j][0]
                                    + (ranges[j][1] - ranges[j][0]) * (k - 0.9) / OTHER_STARTS)
                    .toArray())
        .flatMap(start -> Newton.solve(miss, start, sizes).stream())
        .findFirst()
        .filter(
            controls ->
                IntStream.range(0, controls.length)
                    .allMatch(
                        j ->
                            controls[j] >= ranges[j][0] - BOUND_TOLERANCE * sizes[j]
                                && controls[j] <= ranges[j][1] + BOUND_TOLERANCE * sizes[j]))
        .map(flow);
  }

  private double[] with(double[] moment, double[] controls) {
    double[] changed = moment.clone();
    IntStream.range(0, controls.length).forEach(j -> changed[steering[j]] = controls[j]);
    return changed;
  }

  /**
   * Integrates over one step, in which the date advances by {@code duration}. NaN if the model is
   * undefined.
   */
  private double[] integrate(double[] from, double[] moment, double step, double duration) {
    int states = dynamics.states;
    double date = moment[moment.length - 1];
    FirstOrderDifferentialEquations equations =
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return from.length;
          }

          @Override
          public void computeDerivatives(double elapsed, double[] carried, double[] rates) {
            System.arraycopy(carried, 0, moment, 0, states);
            moment[moment.length - 1] = date + duration * elapsed / step;
            double[] values = evaluator.values(moment);
            System.arraycopy(values, Dynamics.RATES, rates, 0, states);
            rates[states] = -values[Dynamics.DISCOUNT] * carried[states];
            rates[states + 1] = values[Dynamics.PAYOFF] * carried[states];
            if (!Double.isFinite(DoubleStream.of(rates).sum())) {
              throw new MathIllegalStateException();
            }
          }
        };
    double[] to = new double[from.length];
    AdaptiveStepsizeIntegrator integrator =
        step <= shortStep
            ? new DormandPrince54Integrator(SHORTEST_STEP * step, step, ACCURACY, ACCURACY)
            : new DormandPrince853Integrator(SHORTEST_STEP * step, step, ACCURACY, ACCURACY);
    integrator.setMaxEvaluations(MOST_EVALUATIONS);
    integrator.setInitialStepSize(step <= shortStep ? step : step / 16);
    try {
      integrator.integrate(equations, 0, from, step, to);
    } catch (MathIllegalStateException | MathIllegalArgumentException e) {
      Arrays.fill(to, Double.NaN);
    }
    return to;
  }
}
