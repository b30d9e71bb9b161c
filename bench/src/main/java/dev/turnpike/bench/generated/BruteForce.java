package dev.turnpike.bench.generated;

import java.util.function.DoubleBinaryOperator;

/** The least value of a function of two numbers in a square: by a grid, then by finer ones. */
final class BruteForce {
  private static final int CELLS = 300;
  private static final int FINE_CELLS = 20;
  private static final int ZOOMS = 14;

  private BruteForce() {}

  /** Where the function is infinite or not a number, the point is not allowed. */
  static double least(DoubleBinaryOperator function, double bound) {
    double[] best = {Double.POSITIVE_INFINITY, 0, 0};
    double reach = bound;
    for (int zoom = 0; zoom <= ZOOMS; zoom++) {
      int cells = zoom == 0 ? CELLS : FINE_CELLS;
      double[] centre = best;
      for (int i = 0; i <= cells; i++) {
        for (int j = 0; j <= cells; j++) {
          double x = Math.max(-bound, Math.min(bound, centre[1] + reach * (2.0 * i / cells - 1)));
          double y = Math.max(-bound, Math.min(bound, centre[2] + reach * (2.0 * j / cells - 1)));
          double value = function.applyAsDouble(x, y);
          best = value < best[0] ? new double[] {value, x, y} : best;
        }
      }
      reach *= 4.0 / cells;
    }
    return best[0];
  }
}
