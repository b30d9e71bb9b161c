package dev.turnpike.solver.gradient;

import dev.turnpike.model.problem.Box;
import java.util.stream.IntStream;

/** The coordinates of a box that are not integers, for a search that takes differences. */
record Reals(Box box, int[] free) {
  /** The relative step that balances truncation against rounding in a forward difference. */
  private static final double DIFFERENCE = 1.5e-8;

  int size() {
    return free.length;
  }

  private double lower(int i) {
    return box.least()[free[i]];
  }

  private double upper(int i) {
    return box.most()[free[i]];
  }

  /** How far a coordinate may plausibly move: its width, unless the box is absurdly wide. */
  double reach(double[] point, int i) {
    return Math.min(upper(i) - lower(i), 1e3 * (1 + Math.abs(point[free[i]])));
  }

  /** The size against which a change in a free coordinate counts as small. */
  private double magnitude(double[] point, int i) {
    return Math.max(Math.abs(point[free[i]]), 0.01 * Math.min(upper(i) - lower(i), 1));
  }

  /** A small step along a free coordinate that stays in the box and is exact in floating point. */
  double differenceStep(double[] point, int i) {
    double x = point[free[i]];
    double step = Math.min((upper(i) - lower(i)) / 4, DIFFERENCE * magnitude(point, i));
    return (x + step <= upper(i) ? x + step : x - step) - x;
  }

  /** The point after a step in the free coordinates, exactly on any bound that it reaches. */
  double[] moved(double[] point, double[] step) {
    double[] next = point.clone();
    for (int i = 0; i < free.length; i++) {
      double x = point[free[i]];
      next[free[i]] =
          step[i] <= lower(i) - x
              ? lower(i)
              : step[i] >= upper(i) - x ? upper(i) : box.clamp(free[i], x + step[i]);
    }
    return next;
  }

  /** Whether a coordinate is on a bound that this slope presses it against. */
  boolean isPinned(double[] point, int i, double slope) {
    return point[free[i]] == (slope > 0 ? lower(i) : upper(i)) && slope != 0;
  }

  /** The free coordinates of a full vector. */
  double[] pick(double[] full) {
    return IntStream.of(free).mapToDouble(i -> full[i]).toArray();
  }
}
