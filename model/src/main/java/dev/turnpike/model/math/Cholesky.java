package dev.turnpike.model.math;

import org.jspecify.annotations.Nullable;

/**
 * A matrix as R'R, with R upper triangular. Unlike a library's, this one gives up cheaply on a
 * matrix that is not positive definite, which here is routine, and its inner loop vectorizes.
 */
public record Cholesky(double[][] upper) {
  private static final double SMALLEST_PIVOT = 1e-14;

  /**
   * Factors a matrix whose diagonal is near 1, if it is positive definite once {@code shift} is
   * added to the first {@code shifted} entries of that diagonal.
   */
  public static @Nullable Cholesky of(double[][] matrix, double shift, int shifted) {
    double[][] r = new double[matrix.length][];
    for (int i = 0; i < r.length; i++) {
      double[] row = matrix[i].clone();
      row[i] += i < shifted ? shift : 0;
      for (int k = 0; k < i; k++) {
        Vectors.addScaled(row, -r[k][i], r[k], i);
      }
      if (!(row[i] > SMALLEST_PIVOT && Double.isFinite(row[i]))) {
        return null;
      }
      double inverse = 1 / Math.sqrt(row[i]);
      for (int j = i; j < row.length; j++) {
        row[j] *= inverse;
      }
      r[i] = row;
    }
    return new Cholesky(r);
  }

  /** The x with R'Rx = b. */
  public double[] solve(double[] b) {
    return backward(forward(b));
  }

  /** R'z, whose covariance is the matrix if that of z is the identity. */
  public double[] colour(double[] z) {
    double[] y = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      Vectors.addScaled(y, z[i], upper[i], i);
    }
    return y;
  }

  /** The w with R'w = a. */
  public double[] forward(double[] a) {
    double[] w = a.clone();
    for (int i = 0; i < w.length; i++) {
      w[i] /= upper[i][i];
      Vectors.addScaled(w, -w[i], upper[i], i + 1);
    }
    return w;
  }

  /** The y with Ry = z. */
  public double[] backward(double[] z) {
    double[] y = new double[z.length];
    for (int i = y.length - 1; i >= 0; i--) {
      y[i] = (z[i] - Vectors.dot(upper[i], y, i + 1, y.length)) / upper[i][i];
    }
    return y;
  }
}
