package dev.turnpike.model.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Riccati recursion, from the leaves to the root. A stage's rows other than its dynamics are
 * folded into its Hessian, so the inertia is right just if every control's pivot is positive.
 */
final class RiccatiSolver extends StagewiseSolver {
  private final int states;
  private final int[] rowStart;
  private final int[] column;

  /**
   * A square for each stage. In the states' corner it ends as the Hessian P of the cost to go. Each
   * control's row ends as that of L, with the pivot's inverse on the diagonal. A last number takes
   * the entries that belong to no block.
   */
  private final double[] blocks;

  private final int[] blockStart;
  private final int[] diagonalAt;
  private final int[] curvatureAt;

  /** The rows other than dynamics. */
  private final int[] limits;

  private final Congruence[] congruences;
  private final double[] stateChange;
  private final SharedColumns border;

  RiccatiSolver(Sparsity sparsity) {
    super(sparsity);
    states = stages.states();
    rowStart = sparsity.rowStart();
    column = sparsity.column();
    blockStart = new int[stages.count() + 1];
    int widest = 0;
    for (int k = 0; k < stages.count(); k++) {
      blockStart[k + 1] = blockStart[k] + stages.width(k) * stages.width(k);
      widest = Math.max(widest, stages.width(k));
    }
    blocks = new double[blockStart[stages.count()] + 1];
    diagonalAt = new int[firstShared];
    curvatureAt = new int[stages.firstHessianEntry()[stages.count()]];
    locateEntries();
    limits = new int[sparsity.rows() - states * stages.count()];
    for (int k = 0, at = 0; k < stages.count(); k++) {
      for (int row = stages.firstRow()[k] + states; row < stages.firstRow()[k + 1]; row++) {
        limits[at++] = row;
      }
    }
    congruences = new Congruence[stages.count()];
    List<Congruence> known = new ArrayList<>();
    for (int k = 0; k < stages.count(); k++) {
      congruences[k] = congruenceOf(k, known);
    }
    stateChange = new double[states];
    border = new SharedColumns(sparsity, widest);
  }

  @Override
  double @Nullable [][] eliminateStages() {
    assemble();
    border.reset(matrix);
    for (int k = stages.count() - 1; k >= 0; k--) {
      if (!eliminateControls(k)) {
        return null;
      }
      if (stages.parent()[k] != Stages.NONE) {
        passToParent(k);
      }
      if (shared > 0) {
        border.eliminate(k, blocks, blockStart[k]);
      }
    }
    return border.complement();
  }

  private Congruence congruenceOf(int stage, List<Congruence> known) {
    for (int i = known.size() - 1; i >= 0; i--) {
      if (known.get(i).suits(stage)) {
        return known.get(i);
      }
    }
    known.add(new Congruence(sparsity, stage));
    return known.get(known.size() - 1);
  }

  /** Finds where the diagonal, and each entry of the Hessian, go in the blocks. */
  private void locateEntries() {
    Arrays.fill(curvatureAt, blocks.length - 1);
    int[] rows = sparsity.hessianRow();
    for (int k = 0; k < stages.count(); k++) {
      for (int j = stages.firstUnknown()[k]; j < stages.firstUnknown()[k + 1]; j++) {
        diagonalAt[j] = place(k, j, j);
      }
      for (int at = stages.firstHessianEntry()[k]; at < stages.firstHessianEntry()[k + 1]; at++) {
        if (rows[at] < firstShared) {
          curvatureAt[at] = place(k, rows[at], sparsity.hessianColumn()[at]);
        }
      }
    }
  }

  private int place(int stage, int row, int col) {
    int first = stages.firstUnknown()[stage];
    return blockStart[stage] + (row - first) * stages.width(stage) + col - first;
  }

  /** Sets the lower triangle of each block to the stage's own terms. */
  private void assemble() {
    Arrays.fill(blocks, 0);
    double[] diagonal = matrix.diagonal();
    for (int j = 0; j < diagonalAt.length; j++) {
      blocks[diagonalAt[j]] = diagonal[j];
    }
    double[] hessian = matrix.hessian();
    for (int at = 0; at < curvatureAt.length; at++) {
      blocks[curvatureAt[at]] += hessian[at];
    }
    for (int row : limits) {
      fold(row);
    }
  }

  private void fold(int row) {
    double[] jacobian = matrix.jacobian();
    for (int a = rowStart[row]; a < rowStart[row + 1]; a++) {
      int i = column[a];
      double factor = matrix.stiffness()[row] * jacobian[a];
      for (int b = rowStart[row]; b < rowStart[row + 1] && i < firstShared; b++) {
        if (column[b] <= i) {
          blocks[diagonalAt[i] + column[b] - i] += factor * jacobian[b];
        }
      }
    }
  }

  private boolean eliminateControls(int k) {
    double[] blocks = this.blocks;
    int width = stages.width(k);
    int start = blockStart[k];
    for (int c = width - 1; c >= states; c--) {
      int pivotRow = start + c * width;
      double inverse = 1 / blocks[pivotRow + c];
      if (!(inverse > 0 && inverse < Double.POSITIVE_INFINITY)) {
        return false;
      }
      for (int i = c - 1; i >= 0; i--) {
        double factor = blocks[pivotRow + i] * inverse;
        int row = start + i * width;
        for (int j = 0; j <= i; j++) {
          blocks[row + j] -= factor * blocks[pivotRow + j];
        }
        blocks[pivotRow + i] = factor;
      }
      blocks[pivotRow + c] = inverse;
    }
    for (int i = 1; i < states; i++) {
      for (int j = 0; j < i; j++) {
        blocks[start + j * width + i] = blocks[start + i * width + j];
      }
    }
    return true;
  }

  /** Adds A'PA to the parent's block, where A is the Jacobian of the dynamics. */
  private void passToParent(int k) {
    congruences[k].add(
        matrix.jacobian(),
        rowStart[stages.firstRow()[k]],
        blocks,
        blockStart[k],
        blockStart[stages.parent()[k]]);
  }

  @Override
  void solveStages(double[] primal, double[] dual) {
    double[] jacobian = matrix.jacobian();
    double[] stiffness = matrix.stiffness();
    for (int row : limits) {
      sparsity.addRow(row, jacobian, stiffness[row] * dual[row], primal);
    }
    for (int k = stages.count() - 1; k >= 0; k--) {
      backward(k, primal, dual);
    }
    Arrays.fill(primal, firstShared, primal.length, 0);
    for (int k = 0; k < stages.count(); k++) {
      forward(k, primal, dual);
    }
    for (int row : limits) {
      dual[row] = stiffness[row] * (sparsity.rowTimes(row, jacobian, primal) - dual[row]);
    }
  }

  private void backward(int k, double[] primal, double[] dual) {
    double[] jacobian = matrix.jacobian();
    int first = stages.firstUnknown()[k];
    int firstRow = stages.firstRow()[k];
    int width = stages.width(k);
    for (int c = width - 1; c >= states; c--) {
      int from = blockStart[k] + c * width;
      double value = primal[first + c];
      for (int i = 0; i < c; i++) {
        primal[first + i] -= blocks[from + i] * value;
      }
    }
    for (int i = 0; i < states; i++) {
      int from = blockStart[k] + i * width;
      double value = primal[first + i];
      for (int j = 0; j < states; j++) {
        value += blocks[from + j] * dual[firstRow + j];
      }
      for (int at = rowStart[firstRow + i]; at < rowStart[firstRow + i + 1] - 1; at++) {
        primal[column[at]] += value * jacobian[at];
      }
    }
  }

  private void forward(int k, double[] primal, double[] dual) {
    double[] jacobian = matrix.jacobian();
    int first = stages.firstUnknown()[k];
    int firstRow = stages.firstRow()[k];
    int width = stages.width(k);
    for (int i = 0; i < states; i++) {
      double value = -dual[firstRow + i];
      for (int at = rowStart[firstRow + i]; at < rowStart[firstRow + i + 1] - 1; at++) {
        value += jacobian[at] * primal[column[at]];
      }
      stateChange[i] = value;
    }
    for (int i = 0; i < states; i++) {
      int from = blockStart[k] + i * width;
      double value = -primal[first + i];
      for (int j = 0; j < states; j++) {
        value += blocks[from + j] * stateChange[j];
      }
      dual[firstRow + i] = value;
      primal[first + i] = stateChange[i];
    }
    for (int c = states; c < width; c++) {
      int from = blockStart[k] + c * width;
      double value = primal[first + c] * blocks[from + c];
      for (int i = 0; i < c; i++) {
        value -= blocks[from + i] * primal[first + i];
      }
      primal[first + c] = value;
    }
  }

  @Override
  public void feedBack(int stage, double[] change) {
    int width = stages.width(stage);
    for (int c = states; c < width; c++) {
      change[c] = 0;
      for (int i = 0; i < c; i++) {
        change[c] -= blocks[blockStart[stage] + c * width + i] * change[i];
      }
    }
  }
}
