package dev.turnpike.model.kkt;

import dev.turnpike.model.math.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The Riccati recursion's part in the shared unknowns: the cross terms between those and a stage's
 * own, which are kept only until its parent has them, and the Schur complement that they leave.
 */
final class SharedColumns {

  /** One row for each of a stage's unknowns. All are 0 before the column {@code from}. */
  private static final class CrossTerms {
    final double[][] rows;
    int from;

    CrossTerms(int width, int shared) {
      rows = new double[width][shared];
      from = shared;
    }

    void add(int row, int column, double value) {
      rows[row][column] += value;
      from = Math.min(from, column);
    }
  }

  private final Sparsity sparsity;
  private final Stages stages;
  private final int firstShared;
  private final int shared;
  private final int widest;
  private final @Nullable CrossTerms[] pending;
  private final Deque<CrossTerms> spare = new ArrayDeque<>();

  /** The complement is this plus its transpose. */
  private final double[][] half;

  private KktMatrix matrix =
      new KktMatrix(new double[0], new double[0], new double[0], new double[0]);

  SharedColumns(Sparsity sparsity, int widest) {
    this.sparsity = sparsity;
    this.widest = widest;
    stages = sparsity.stages();
    firstShared = stages.firstShared();
    shared = sparsity.unknowns() - firstShared;
    pending = new CrossTerms[shared == 0 ? 0 : stages.count()];
    half = new double[shared][shared];
  }

  void reset(KktMatrix matrix) {
    this.matrix = matrix;
    Arrays.fill(pending, null);
    for (int i = 0; i < shared; i++) {
      Arrays.fill(half[i], 0);
      half[i][i] = matrix.diagonal()[firstShared + i] / 2;
    }
    int[] rows = sparsity.hessianRow();
    for (int at = stages.firstHessianEntry()[stages.count()]; at < rows.length; at++) {
      addShared(rows[at], sparsity.hessianColumn()[at], matrix.hessian()[at]);
    }
  }

  /** Follows the elimination of a stage, whose finished block starts at {@code start}. */
  void eliminate(int k, double[] blocks, int start) {
    CrossTerms cross = termsOf(k);
    assemble(k, cross);
    int width = stages.width(k);
    for (int c = width - 1; c >= stages.states(); c--) {
      double[] row = cross.rows[c];
      for (int i = 0; i < c; i++) {
        Vectors.addScaled(cross.rows[i], -blocks[start + c * width + i], row, cross.from);
      }
      for (int j = cross.from; j < shared; j++) {
        Vectors.addScaled(half[j], -row[j] * blocks[start + c * width + c] / 2, row, cross.from);
      }
    }
    passToParent(k, cross, blocks, start);
    for (double[] row : cross.rows) {
      Arrays.fill(row, cross.from, shared, 0);
    }
    cross.from = shared;
    pending[k] = null;
    spare.push(cross);
  }

  private void assemble(int k, CrossTerms cross) {
    int first = stages.firstUnknown()[k];
    for (int at = stages.firstHessianEntry()[k]; at < stages.firstHessianEntry()[k + 1]; at++) {
      int i = sparsity.hessianRow()[at];
      int j = sparsity.hessianColumn()[at];
      if (j >= firstShared) {
        addShared(i, j, matrix.hessian()[at]);
      } else if (i >= firstShared) {
        cross.add(j - first, i - firstShared, matrix.hessian()[at]);
      }
    }
    int[] rowStart = sparsity.rowStart();
    int[] column = sparsity.column();
    for (int row = stages.firstRow()[k] + stages.states(); row < stages.firstRow()[k + 1]; row++) {
      for (int a = rowStart[row]; a < rowStart[row + 1]; a++) {
        int j = column[a] - firstShared;
        double factor = matrix.stiffness()[row] * matrix.jacobian()[a];
        for (int b = rowStart[row]; b < rowStart[row + 1] && j >= 0; b++) {
          if (column[b] >= firstShared) {
            half[j][column[b] - firstShared] += factor * matrix.jacobian()[b] / 2;
          } else {
            cross.add(column[b] - first, j, factor * matrix.jacobian()[b]);
          }
        }
      }
    }
  }

  /** With dynamics A z + B q and cross terms X, the parent gains A'(X + PB). */
  private void passToParent(int k, CrossTerms cross, double[] blocks, int start) {
    int states = stages.states();
    int[] rowStart = sparsity.rowStart();
    int[] column = sparsity.column();
    int firstRow = stages.firstRow()[k];
    addDynamicsTimes(k, cross);
    for (int i = 0; i < states; i++) {
      for (int at = rowStart[firstRow + i]; at < rowStart[firstRow + i + 1] - 1; at++) {
        for (int r = 0; r < states && column[at] >= firstShared; r++) {
          cross.add(
              r,
              column[at] - firstShared,
              matrix.jacobian()[at] * blocks[start + i * stages.width(k) + r]);
        }
      }
    }
    addDynamicsTimes(k, cross);
    int parent = stages.parent()[k];
    if (parent == Stages.NONE) {
      return;
    }
    CrossTerms above = termsOf(parent);
    above.from = Math.min(above.from, cross.from);
    for (int i = 0; i < states; i++) {
      for (int at = rowStart[firstRow + i]; at < rowStart[firstRow + i + 1] - 1; at++) {
        if (column[at] < firstShared) {
          Vectors.addScaled(
              above.rows[column[at] - stages.firstUnknown()[parent]],
              matrix.jacobian()[at],
              cross.rows[i],
              cross.from);
        }
      }
    }
  }

  /** Adds half of B'X. Before and after X gains PB, that makes B'X + X'B + B'PB in all. */
  private void addDynamicsTimes(int k, CrossTerms cross) {
    for (int i = 0; i < stages.states(); i++) {
      int row = stages.firstRow()[k] + i;
      for (int at = sparsity.rowStart()[row]; at < sparsity.rowStart()[row + 1] - 1; at++) {
        int j = sparsity.column()[at] - firstShared;
        if (j >= 0) {
          Vectors.addScaled(half[j], matrix.jacobian()[at] / 2, cross.rows[i], cross.from);
        }
      }
    }
  }

  private void addShared(int i, int j, double value) {
    half[i - firstShared][j - firstShared] += i == j ? value / 2 : value;
  }

  private CrossTerms termsOf(int stage) {
    CrossTerms terms = pending[stage];
    if (terms == null) {
      terms = spare.isEmpty() ? new CrossTerms(widest, shared) : spare.pop();
      pending[stage] = terms;
    }
    return terms;
  }

  /** Once all stages have been eliminated. */
  double[][] complement() {
    for (int i = 0; i < shared; i++) {
      for (int j = 0; j <= i; j++) {
        half[i][j] += half[j][i];
        half[j][i] = half[i][j];
      }
    }
    return half;
  }
}
