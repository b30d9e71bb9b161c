package dev.turnpike.model.feedback;

import dev.turnpike.model.continuous.ControlSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The path from the model's first state, on which each step takes the control that the values
 * recommend there.
 */
record ClosedLoop(List<Double> times, List<double[]> moments, boolean stuck) {
  private static final int MOST_STEPS = 200_000;
  private static final int MOST_ROWS = 2000;

  /** The path ends once the discount factor has fallen this far. */
  private static final double LAST_WEIGHT = 1e-3;

  /**
   * Simulates the path, which also ends at the target or on leaving the box. It is {@code stuck} if
   * it reaches a point where no control is allowed.
   */
  static ClosedLoop of(Scheme scheme, double[] values) {
    ControlSystem system = scheme.system;
    UnaryOperator<double[][]> kernel = system.kernel();
    List<double[]> moments = new ArrayList<>();
    double[] state = system.firstState();
    double longest =
        system.minimizesTime()
            ? 2 * scheme.asCost(scheme.valueAtStart(values)) + 10 * scheme.step
            : Double.POSITIVE_INFINITY;
    double[] best = new double[2];
    for (double weight = 1;
        weight > LAST_WEIGHT
            && moments.size() < MOST_STEPS
            && moments.size() * scheme.step <= longest; ) {
      Tile.at(scheme, state, kernel).improve(values, 0, scheme.boundary, best, 0, 1);
      double[] control = scheme.controls[Math.max(0, (int) best[1])];
      moments.add(system.moment(state, control));
      double[][] outcomes =
          kernel.apply(
              new double[][] {
                system.moment(state, control), system.moment(scheme.lattice.nearest(state), control)
              });
      if (system.minimizesTime()
          && Math.abs(outcomes[0][ControlSystem.COST]) + Math.abs(outcomes[1][ControlSystem.COST])
              > 0) {
        return thinned(scheme, moments, false);
      }
      double[] from = state;
      state =
          IntStream.range(0, from.length)
              .mapToDouble(
                  axis -> from[axis] + scheme.step * outcomes[0][ControlSystem.RATES + axis])
              .toArray();
      if (best[1] == Tile.NO_CONTROL
          || scheme.lattice.locate(state, new double[state.length], 0) < 0) {
        return thinned(scheme, moments, best[1] == Tile.NO_CONTROL);
      }
      weight *= system.minimizesTime() ? 1 : 1 - outcomes[0][ControlSystem.DISCOUNT] * scheme.step;
    }
    return thinned(scheme, moments, false);
  }

  /** The path with every early step, and later steps ever further apart. */
  private static ClosedLoop thinned(Scheme scheme, List<double[]> moments, boolean stuck) {
    long extra = Math.max(0, moments.size() - MOST_ROWS);
    int[] kept =
        IntStream.range(0, Math.min(moments.size(), MOST_ROWS))
            .map(
                row ->
                    row
                        + (int)
                            (extra
                                * row
                                * row
                                * row
                                / (MOST_ROWS - 1)
                                / (MOST_ROWS - 1)
                                / (MOST_ROWS - 1)))
            .toArray();
    return new ClosedLoop(
        IntStream.of(kept).mapToObj(k -> k * scheme.step).toList(),
        IntStream.of(kept).mapToObj(moments::get).toList(),
        stuck);
  }
}
