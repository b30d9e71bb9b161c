package dev.turnpike.model.newton;

import dev.turnpike.model.math.Vectors;
import java.util.Arrays;

/** The primal-dual Newton step of the barrier problem, with the gaps and bounds eliminated. */
final class BarrierStep {
  /** With more than this, late steps are cut again and again by rounding at the boundary. */
  private static final double TO_BOUNDARY = 0.99;

  /** A share of the step that is not worth another solve to improve on. */
  private static final double LONG_ENOUGH = 0.9;

  private final NewtonSystem system;
  private final Iterate at;
  private final Inequalities inequalities;

  /** The product of each gap and its multiplier that the step aims for. */
  private final double[] target;

  /** The step in each gap, as a share of that gap. */
  final double[] gapShare;

  /** The step in each inequality's multiplier. */
  final double[] dz;

  /** The longest shares of the step that keep the gaps, and the multipliers, above 0. */
  double primalLimit;

  double dualLimit;

  /** The slope of the cost and barrier along the step. */
  double slope;

  BarrierStep(NewtonSystem system) {
    this.system = system;
    at = system.at;
    inequalities = system.inequalities;
    gapShare = new double[inequalities.count];
    dz = new double[inequalities.count];
    target = new double[inequalities.count];
  }

  /** Sets how far each row is from 0 with its gap, and returns their sum in scaled units. */
  double residuals(double[] rows, double[] gap, double[] into) {
    System.arraycopy(rows, 0, into, 0, rows.length);
    double[] relaxation = at.scaling.relaxation;
    for (int p = inequalities.bounds; p < inequalities.count; p++) {
      into[inequalities.index[p]] += relaxation[p] == 0 ? 0 : gap[p] - at.mu * relaxation[p];
    }
    return Vectors.absoluteDot(into, at.scaling.perRowSize);
  }

  /** Returns whether the matrix could be given the inertia of a minimum. */
  boolean factor() {
    assemble();
    return system.factor();
  }

  /** Fills in the diagonal and the stiffnesses. */
  void assemble() {
    Arrays.fill(system.diagonal, 0);
    for (int p = 0; p < inequalities.bounds; p++) {
      system.diagonal[inequalities.index[p]] += at.z[p] / at.gap[p];
    }
    System.arraycopy(at.scaling.firmness, 0, system.stiffness, 0, system.stiffness.length);
    for (int p = inequalities.bounds; p < inequalities.count; p++) {
      system.stiffness[inequalities.index[p]] = at.z[p] / at.gap[p];
    }
    system.fix(at.scaling.size);
  }

  /** Finds the step that would cancel these residuals of the rows. */
  void solve(double[] residuals) {
    for (int p = 0; p < target.length; p++) {
      target[p] = at.mu * at.scaling.barrierWeight[p];
    }
    solveForTargets(residuals);
  }

  /**
   * If a bound cuts the step short, solves again with Mehrotra's allowance for the product of the
   * changes in each gap and its multiplier, and keeps whichever step goes further.
   */
  void lengthen(double[] residuals) {
    double reach = Math.min(primalLimit, dualLimit);
    if (reach >= LONG_ENOUGH) {
      return;
    }
    for (int p = 0; p < target.length; p++) {
      target[p] -= gapShare[p] * at.gap[p] * dz[p];
    }
    solveForTargets(residuals);
    if (!(Math.min(primalLimit, dualLimit) > reach)) {
      solve(residuals);
    }
  }

  private void solveForTargets(double[] residuals) {
    double[] dx = system.dx;
    double[] dy = system.dy;
    double[] weight = at.scaling.barrierWeight;
    int[] index = inequalities.index;
    for (int j = 0; j < dx.length; j++) {
      dx[j] = -system.lagrangian[j];
    }
    for (int row = 0; row < dy.length; row++) {
      dy[row] = -residuals[row];
    }
    for (int p = 0; p < inequalities.bounds; p++) {
      dx[index[p]] += inequalities.sign(p) * target[p] / at.gap[p];
    }
    for (int p = inequalities.bounds; p < inequalities.count; p++) {
      dy[index[p]] += weight[p] == 0 ? 0 : at.gap[p] - target[p] / at.z[p];
    }
    system.solve();
    for (int p = 0; p < inequalities.bounds; p++) {
      gapShare[p] = inequalities.sign(p) * dx[index[p]] / at.gap[p];
    }
    for (int p = inequalities.bounds; p < inequalities.count; p++) {
      int row = index[p];
      double change = system.sparsity.rowTimes(row, system.derivatives.jacobian, dx);
      gapShare[p] = weight[p] == 0 ? 0 : -(residuals[row] + change) / at.gap[p];
    }
    measure();
  }

  private void measure() {
    double[] weight = at.scaling.barrierWeight;
    double primalFall = TO_BOUNDARY;
    double dualFall = TO_BOUNDARY;
    double barrierSlope = 0;
    for (int p = 0; p < inequalities.count; p++) {
      dz[p] =
          p < inequalities.bounds
              ? target[p] / at.gap[p] - at.z[p] * (1 + gapShare[p])
              : system.dy[inequalities.index[p]];
      primalFall = -gapShare[p] > primalFall ? -gapShare[p] : primalFall;
      dualFall = -dz[p] > dualFall * at.z[p] && weight[p] != 0 ? -dz[p] / at.z[p] : dualFall;
      barrierSlope -= weight[p] * gapShare[p];
    }
    primalLimit = TO_BOUNDARY / primalFall;
    dualLimit = TO_BOUNDARY / dualFall;
    slope = at.mu * barrierSlope;
    for (int j = 0; j < system.dx.length; j++) {
      slope += system.derivatives.gradient[j] * system.dx[j];
    }
  }
}
