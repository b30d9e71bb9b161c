package dev.turnpike.model.kkt;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The whole matrix as a sparse LDL', in an order that is found once. Short rows are eliminated
 * before their unknowns, which makes the rest positive definite near a minimum, and so stable
 * without pivoting.
 */
final class SparseSolver implements KktSolver {
  /** A longer row would fill in too much, unless the unknowns are few in all. */
  private static final int LONGEST_EARLY_ROW = 50;

  private static final int FEW_UNKNOWNS = 300;

  /** The diagonal of a row that is left out. */
  private static final double SLACK = 1e200;

  private final int unknowns;
  private final SparseLdl factors;
  private final double[] values;
  private final double[] vector;

  SparseSolver(Sparsity sparsity) {
    unknowns = sparsity.unknowns();
    int size = unknowns + sparsity.rows();
    int curvatures = sparsity.hessianRow().length;
    int slopes = sparsity.column().length;
    int[] rows = Arrays.copyOf(sparsity.hessianRow(), curvatures + slopes + size);
    int[] columns = Arrays.copyOf(sparsity.hessianColumn(), rows.length);
    System.arraycopy(sparsity.column(), 0, columns, curvatures, slopes);
    BitSet early = new BitSet();
    for (int row = 0; row < sparsity.rows(); row++) {
      int from = sparsity.rowStart()[row];
      int to = sparsity.rowStart()[row + 1];
      Arrays.fill(rows, curvatures + from, curvatures + to, unknowns + row);
      early.set(unknowns + row, to - from <= LONGEST_EARLY_ROW || unknowns <= FEW_UNKNOWNS);
    }
    for (int i = 0; i < size; i++) {
      rows[curvatures + slopes + i] = i;
      columns[curvatures + slopes + i] = i;
    }
    factors = new SparseLdl(rows, columns, MinimumDegree.order(size, rows, columns, early));
    values = new double[rows.length];
    vector = new double[size];
  }

  @Override
  public boolean factor(KktMatrix matrix) {
    int at = 0;
    for (double[] part : new double[][] {matrix.hessian(), matrix.jacobian(), matrix.diagonal()}) {
      System.arraycopy(part, 0, values, at, part.length);
      at += part.length;
    }
    for (double stiffness : matrix.stiffness()) {
      values[at++] = -Math.min(SLACK, 1 / stiffness);
    }
    return factors.factor(values) == unknowns;
  }

  @Override
  public void solve(double[] primal, double[] dual) {
    System.arraycopy(primal, 0, vector, 0, unknowns);
    System.arraycopy(dual, 0, vector, unknowns, dual.length);
    factors.solve(vector);
    System.arraycopy(vector, 0, primal, 0, unknowns);
    System.arraycopy(vector, unknowns, dual, 0, dual.length);
  }
}
