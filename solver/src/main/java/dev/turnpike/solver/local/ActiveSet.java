package dev.turnpike.solver.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The normals of the constraints that hold with equality, as an updatable QR factorization. */
final class ActiveSet {
  /** A vector as a combination of the basis, and what is left over. */
  record Projection(double[] coefficients, double[] residual) {}

  private final List<double[]> basis = new ArrayList<>();

  /** Each normal in terms of the basis: the columns of a triangular matrix. */
  private final List<double[]> columns = new ArrayList<>();

  /** Gram-Schmidt, repeated if the first pass cancels most of the vector. */
  Projection project(double[] normal) {
    double[] residual = normal.clone();
    double[] coefficients = new double[basis.size() + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < basis.size(); j++) {
        double along = Vectors.dot(basis.get(j), residual);
        coefficients[j] += along;
        Vectors.addScaled(residual, -along, basis.get(j));
      }
      if (2 * Vectors.dot(residual, residual) > Vectors.dot(normal, normal)) {
        break;
      }
    }
    coefficients[basis.size()] = Vectors.norm(residual);
    return new Projection(coefficients, residual);
  }

  /** The projected part of a vector, as a combination of the normals themselves. */
  double[] combination(Projection projection) {
    double[] weights = Arrays.copyOf(projection.coefficients(), basis.size());
    for (int j = weights.length - 1; j >= 0; j--) {
      double[] column = columns.get(j);
      weights[j] /= column[j];
      for (int i = 0; i < j; i++) {
        weights[i] -= weights[j] * column[i];
      }
    }
    return weights;
  }

  /** The shortest vector whose product with each normal is the given number. */
  double[] reaching(double[] products, int dimension) {
    double[] along = new double[basis.size()];
    double[] vector = new double[dimension];
    for (int j = 0; j < along.length; j++) {
      double[] column = columns.get(j);
      along[j] = (products[j] - Vectors.dot(column, along, 0, j)) / column[j];
      Vectors.addScaled(vector, along[j], basis.get(j));
    }
    return vector;
  }

  void add(Projection projection) {
    columns.add(projection.coefficients());
    basis.add(Vectors.scaled(1 / projection.coefficients()[basis.size()], projection.residual()));
  }

  /** Drops a normal, and rotates the basis until the rest are triangular again. */
  void remove(int position) {
    columns.remove(position);
    for (int j = position; j < columns.size(); j++) {
      double[] pivot = columns.get(j);
      double length = Math.sqrt(pivot[j] * pivot[j] + pivot[j + 1] * pivot[j + 1]);
      double cos = pivot[j] / length;
      double sin = pivot[j + 1] / length;
      for (double[] column : columns.subList(j, columns.size())) {
        double upper = cos * column[j] + sin * column[j + 1];
        column[j + 1] = cos * column[j + 1] - sin * column[j];
        column[j] = upper;
      }
      double[] first = basis.get(j);
      double[] second = basis.get(j + 1);
      for (int i = 0; i < first.length; i++) {
        double rotated = cos * first[i] + sin * second[i];
        second[i] = cos * second[i] - sin * first[i];
        first[i] = rotated;
      }
    }
    basis.remove(basis.size() - 1);
  }
}
