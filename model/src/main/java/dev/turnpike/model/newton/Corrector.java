package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.KktMatrix;
import dev.turnpike.model.kkt.KktSolver;
import java.util.Arrays;

/**
 * The barrier step's matrix with a unit curvature in place of the Hessian. Its solutions are the
 * shortest corrections to the rows, and least-squares multipliers. The Newton matrix would magnify
 * both wherever the cost is nearly flat along the constraints.
 */
final class Corrector {
  private final NewtonSystem system;
  private final KktSolver solver;
  private final KktMatrix matrix;

  private final double[] dx;
  private final double[] dy;

  Corrector(NewtonSystem system) {
    this.system = system;
    solver = system.shape.solver().of(system.sparsity);
    dx = new double[system.dx.length];
    dy = new double[system.dy.length];
    matrix =
        new KktMatrix(
            new double[system.derivatives.hessian.length],
            new double[dx.length],
            system.derivatives.jacobian,
            system.stiffness);
  }

  /** From the system's matrix, which must have been assembled and not yet shifted. */
  boolean factor() {
    Arrays.setAll(matrix.diagonal(), j -> system.diagonal[j] + system.unitCurvature(j));
    return solver.factor(matrix);
  }

  /** Sets the equalities' multipliers to those that best cancel the Lagrangian's gradient. */
  void refitMultipliers() {
    Iterate at = system.at;
    Inequalities inequalities = system.inequalities;
    Arrays.setAll(dx, j -> -system.lagrangian[j]);
    for (int p = 0; p < inequalities.bounds; p++) {
      dx[inequalities.index[p]] += inequalities.sign(p) * at.z[p];
    }
    Arrays.fill(dy, 0);
    solver.solve(dx, dy);
    for (int row = 0; row < dy.length; row++) {
      at.y[row] += system.shape.inequality()[row] ? 0 : dy[row];
    }
  }

  /** The shortest move that cancels these residuals of the rows. The next call overwrites it. */
  double[] cancelling(double[] residuals) {
    Arrays.fill(dx, 0);
    Arrays.setAll(dy, row -> -residuals[row]);
    solver.solve(dx, dy);
    return dx;
  }
}
