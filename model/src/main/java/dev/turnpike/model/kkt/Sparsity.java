package dev.turnpike.model.kkt;

/**
 * Where a problem's Jacobian and Hessian may be other than 0. Entries in the same place add up.
 *
 * @param rowStart the Jacobian's entries of row i run from {@code rowStart[i]} up to the next
 * @param column of each entry of the Jacobian
 * @param hessianRow of each entry of the Hessian's lower triangle
 * @param hessianColumn likewise, and never above the row
 */
public record Sparsity(
    int unknowns,
    int[] rowStart,
    int[] column,
    int[] hessianRow,
    int[] hessianColumn,
    Stages stages) {

  public int rows() {
    return rowStart.length - 1;
  }

  /** The product of one row of a Jacobian with a vector. */
  public double rowTimes(int row, double[] jacobian, double[] vector) {
    double sum = 0;
    for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
      sum += jacobian[at] * vector[column[at]];
    }
    return sum;
  }

  /** Adds a multiple of one row of a Jacobian to a vector. */
  public void addRow(int row, double[] jacobian, double factor, double[] sum) {
    for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
      sum[column[at]] += factor * jacobian[at];
    }
  }

  /** Adds a multiple of the product of a Hessian with a vector to another. */
  public void addHessianTimes(double[] hessian, double factor, double[] vector, double[] sum) {
    for (int at = 0; at < hessianRow.length; at++) {
      int i = hessianRow[at];
      int j = hessianColumn[at];
      sum[i] += factor * hessian[at] * vector[j];
      if (i != j) {
        sum[j] += factor * hessian[at] * vector[i];
      }
    }
  }
}
