package dev.turnpike.model.newton;

import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Vectors;

/** A point along the step, and what the filter needs to know of it. */
final class TrialPoint {
  private static final int MOST_CORRECTIONS = 6;

  /** A correction may take no more of a gap than leaves this share. */
  private static final double LEAST_GAP_LEFT = 0.01;

  /** Residuals within this factor of what the step foresaw need no correction. */
  private static final double AS_FORESEEN = 1.01;

  final double[] x;
  final double[] gap;

  /** The sum of the rows' scaled residuals; NaN where the program is not defined. */
  double infeasibility;

  /** The cost plus the barrier term, and that term alone. */
  double merit;

  double barrier;

  private final NewtonSystem system;
  private final BarrierStep step;
  private final Iterate at;
  private final Inequalities inequalities;
  private final double[] rows;
  private final double[] residuals;
  private final double[] ratios;
  private final double[] logarithms;
  private final double[] scratch;

  TrialPoint(NewtonSystem system, BarrierStep step) {
    this.system = system;
    this.step = step;
    at = system.at;
    inequalities = system.inequalities;
    x = new double[at.x.length];
    rows = new double[at.y.length];
    residuals = new double[rows.length];
    gap = new double[inequalities.count];
    ratios = new double[gap.length];
    logarithms = new double[gap.length];
    scratch = new double[gap.length];
  }

  /** Goes this share of the step from the iterate. */
  void moveTo(double share) {
    double[] from = at.x;
    double[] dx = system.dx;
    for (int j = 0; j < x.length; j++) {
      x[j] = from[j] + share * dx[j];
    }
    for (int p = 0; p < gap.length; p++) {
      gap[p] = at.gap[p] * (1 + share * step.gapShare[p]);
    }
    measure();
  }

  /** Whether the rows are further off than the step foresaw, because they curve. */
  boolean strays(double foreseen) {
    return infeasibility > AS_FORESEEN * foreseen;
  }

  /**
   * Second-order corrections: takes back what curvature has added to the residuals, of which the
   * step was to leave the share {@code left}.
   */
  void correct(Corrector corrector, double[] firstResiduals, double left, double foreseen) {
    for (int k = 0; k < MOST_CORRECTIONS && strays(foreseen); k++) {
      double[] lastX = x.clone();
      double[] lastGap = gap.clone();
      double last = infeasibility;
      Vectors.addScaled(residuals, -left, firstResiduals);
      if (!moveBy(corrector.cancelling(residuals)) || !(measure() < last)) {
        System.arraycopy(lastX, 0, x, 0, x.length);
        System.arraycopy(lastGap, 0, gap, 0, gap.length);
        measure();
        return;
      }
    }
  }

  /** Returns whether the point stays inside its bounds. */
  private boolean moveBy(double[] change) {
    Vectors.addScaled(x, 1, change);
    boolean inside = true;
    for (int p = 0; p < gap.length; p++) {
      int i = inequalities.index[p];
      double least = LEAST_GAP_LEFT * gap[p];
      if (p < inequalities.bounds) {
        gap[p] += inequalities.sign(p) * change[i];
        inside &= gap[p] > least;
      } else {
        double excess =
            residuals[i] + system.sparsity.rowTimes(i, system.derivatives.jacobian, change);
        gap[p] = Math.max(least, gap[p] - excess);
      }
    }
    return inside;
  }

  private double measure() {
    keepGapsTrue();
    double cost = system.values(x, rows);
    if (Double.isNaN(cost)) {
      infeasibility = Double.NaN;
      return infeasibility;
    }
    // A row with more room than its gap says gets it, which can only help on both counts.
    for (int p = inequalities.bounds; p < gap.length; p++) {
      double room = at.relaxation(p) - rows[inequalities.index[p]];
      gap[p] = room > gap[p] ? room : gap[p];
    }
    for (int p = 0; p < gap.length; p++) {
      ratios[p] = gap[p] / at.gap[p];
    }
    Logarithm.NATURAL.of(ratios, logarithms, scratch, gap.length);
    barrier = at.barrier - at.mu * Vectors.dot(at.scaling.barrierWeight, logarithms);
    merit = cost + barrier;
    infeasibility = step.residuals(rows, gap, residuals);
    return infeasibility;
  }

  /** A bound's gap is the true distance, until that is lost in the rounding of the bound. */
  private void keepGapsTrue() {
    for (int p = 0; p < inequalities.bounds; p++) {
      int j = inequalities.index[p];
      double limit = inequalities.limit[p];
      double distance = inequalities.sign(p) * (x[j] - limit);
      if (distance > LineSearch.ROUNDING * Math.abs(limit)) {
        gap[p] = distance;
      } else if (distance < 0) {
        x[j] = limit;
      }
    }
  }
}
