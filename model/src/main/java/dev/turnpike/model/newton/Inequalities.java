package dev.turnpike.model.newton;

import java.util.Arrays;

/**
 * All that the barrier acts on, in one numbering: the finite lower bounds, the finite upper bounds,
 * and the rows that are inequalities. Each has a gap and a multiplier, both above 0.
 */
final class Inequalities {
  final int lowers;
  final int bounds;
  final int count;

  /** The unknown of each bound, and then the number of each row. */
  final int[] index;

  /** The value of each bound. */
  final double[] limit;

  Inequalities(Shape shape) {
    int[] found = new int[2 * shape.unknowns() + shape.rows()];
    int at = 0;
    for (int j = 0; j < shape.unknowns(); j++) {
      found[at] = j;
      at += Double.isFinite(shape.lower()[j]) ? 1 : 0;
    }
    lowers = at;
    for (int j = 0; j < shape.unknowns(); j++) {
      found[at] = j;
      at += Double.isFinite(shape.upper()[j]) ? 1 : 0;
    }
    bounds = at;
    for (int row = 0; row < shape.rows(); row++) {
      found[at] = row;
      at += shape.inequality()[row] ? 1 : 0;
    }
    count = at;
    index = Arrays.copyOf(found, count);
    limit = new double[bounds];
    Arrays.setAll(limit, p -> (p < lowers ? shape.lower() : shape.upper())[index[p]]);
  }

  /** How a bound's gap moves with its unknown. */
  double sign(int bound) {
    return bound < lowers ? 1 : -1;
  }
}
