package dev.turnpike.solver.de;

import java.util.ArrayList;
import java.util.List;

/**
 * Arrays for trial vectors. Those of discarded points are still in the cache, and fresh memory is
 * not.
 */
final class SparePoints {
  private final int dimension;
  private final List<double[]> spare = new ArrayList<>();
  private boolean reusing;

  SparePoints(int dimension) {
    this.dimension = dimension;
  }

  void startReusing() {
    reusing = true;
  }

  /** An array whose contents mean nothing. */
  double[] take() {
    return spare.isEmpty() ? new double[dimension] : spare.remove(spare.size() - 1);
  }

  /** Takes back a point that the search has no more use for. */
  void release(double[] point) {
    if (reusing) {
      spare.add(point);
    }
  }
}
