package dev.turnpike.solver.de;

import java.util.ArrayList;
import java.util.List;

/**
 * Arrays for trial vectors. Those of rejected trials are still in the cache, and fresh memory is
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

  /** Takes back a trial that the search has no more use for. */
  void release(double[] trial) {
    if (reusing) {
      spare.add(trial);
    }
  }
}
