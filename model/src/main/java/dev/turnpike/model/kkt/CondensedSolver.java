package dev.turnpike.model.kkt;

import java.util.Arrays;

/**
 * For stages whose controls are all fixed. The states then follow from the dynamics, and their
 * multipliers from the adjoint equations, so the cost is linear in the number of states too.
 */
final class CondensedSolver extends StagewiseSolver {
  private final double[] step;
  private final double[] column;
  private final double[] multipliers;

  CondensedSolver(Sparsity sparsity) {
    super(sparsity);
    step = new double[sparsity.unknowns()];
    column = new double[sparsity.unknowns()];
    multipliers = new double[sparsity.rows()];
  }

  @Override
  double[][] eliminateStages() {
    double[][] complement = new double[shared][];
    for (int j = 0; j < shared; j++) {
      double[] unit = new double[shared];
      unit[j] = 1;
      Arrays.fill(column, 0);
      Arrays.fill(multipliers, 0);
      solveStagesGiven(unit, column, multipliers);
      complement[j] = onShared(column, multipliers);
      complement[j][j] += matrix.diagonal()[firstShared + j];
    }
    return complement;
  }

  @Override
  void solveStages(double[] primal, double[] dual) {
    double[] jacobian = matrix.jacobian();
    int states = stages.states();
    Arrays.fill(step, 0);
    for (int k = 0; k < stages.count(); k++) {
      int first = stages.firstUnknown()[k];
      int row = stages.firstRow()[k];
      for (int i = 0; i < states; i++, row++) {
        step[first + i] = sparsity.rowTimes(row, jacobian, step) - dual[row];
        primal[first + i] -= matrix.diagonal()[first + i] * step[first + i];
      }
      for (; row < stages.firstRow()[k + 1]; row++) {
        dual[row] = matrix.stiffness()[row] * (sparsity.rowTimes(row, jacobian, step) - dual[row]);
        sparsity.addRow(row, jacobian, -dual[row], primal);
      }
    }
    sparsity.addHessianTimes(matrix.hessian(), -1, step, primal);
    for (int k = stages.count() - 1; k >= 0; k--) {
      for (int i = 0; i < states; i++) {
        int row = stages.firstRow()[k] + i;
        dual[row] = -primal[stages.firstUnknown()[k] + i];
        sparsity.addRow(row, jacobian, -dual[row], primal);
      }
    }
    System.arraycopy(step, 0, primal, 0, step.length);
  }
}
