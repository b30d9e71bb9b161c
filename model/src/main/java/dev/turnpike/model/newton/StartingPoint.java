package dev.turnpike.model.newton;

import java.util.Arrays;

/** Gives an iterate its first gaps and multipliers, strictly inside its inequalities. */
final class StartingPoint {
  /** The least gap, in scaled units, as a share of the root of the barrier parameter. */
  private static final double PUSH = 0.03;

  /** No first multiplier is below that of a gap of this share of its size. */
  private static final double WIDEST_GAP = 0.1;

  /** A barrier parameter up to this says that the descent is to stay near its start. */
  private static final double NEAR_MU = 1e-4;

  private StartingPoint() {}

  /** A value moved inside its bounds, by a margin that suits this barrier parameter. */
  private static double inside(double value, double lower, double upper, double mu) {
    double size = Math.min(upper - lower, Math.max(1, Math.abs(value)));
    double margin = PUSH * Math.sqrt(mu) * size;
    return Math.max(lower + margin, Math.min(upper - margin, value));
  }

  /**
   * From the iterate's x and barrier parameter, and with {@code warm} from its multipliers too.
   * Returns whether the program is defined there.
   */
  static boolean prepare(InteriorPoint method, boolean warm) {
    NewtonSystem system = method.system;
    Iterate at = method.at;
    for (int j = 0; j < at.x.length; j++) {
      if (at.scaling.size[j] != 0) {
        at.x[j] = inside(at.x[j], system.shape.lower()[j], system.shape.upper()[j], at.mu);
      }
    }
    if (Double.isNaN(system.values(at.x, system.derivatives.rows))) {
      return false;
    }
    if (!warm) {
      Arrays.fill(at.y, 0);
      Arrays.fill(at.z, 0);
    }
    Arrays.setAll(at.y, row -> at.scaling.rowSize[row] == 0 ? 0 : at.y[row]);
    at.shift = 0;

    // A straight step can buy cost by breaking the dynamics, and so land in another valley.
    at.curved = !warm && at.mu <= NEAR_MU && system.sparsity.stages().states() > 0;
    system.linearize();
    if (warm) {
      system.rescale();
    } else {
      at.scaling.measure(at.x, system.derivatives);
    }
    centre(system);
    method.beginBarrierProblem();
    return true;
  }

  private static void centre(NewtonSystem system) {
    Iterate at = system.at;
    Inequalities inequalities = system.inequalities;
    for (int p = 0; p < inequalities.count; p++) {
      int i = inequalities.index[p];
      double weight = at.scaling.barrierWeight[p];
      if (weight == 0) {
        at.gap[p] = 1;
      } else if (p < inequalities.bounds) {
        at.gap[p] =
            Math.max(
                inequalities.sign(p) * (at.x[i] - inequalities.limit[p]),
                Math.ulp(at.scaling.size[i]));
      } else {
        double room = at.relaxation(p) - system.derivatives.rows[i];
        at.gap[p] = Math.max(room, PUSH * Math.sqrt(at.mu) * at.scaling.rowSize[i]);
      }
      double size = (p < inequalities.bounds ? at.scaling.size : at.scaling.rowSize)[i];
      double central = at.mu * weight / Math.min(at.gap[p], WIDEST_GAP * size);
      at.z[p] = weight == 0 ? 0 : Math.max(at.z[p], central);
      if (p >= inequalities.bounds) {
        at.y[i] = at.z[p];
      }
    }
  }
}
