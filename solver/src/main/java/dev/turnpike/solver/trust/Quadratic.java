package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import java.util.stream.Stream;

/** The function value + gradient z + z hessian z / 2. */
record Quadratic(double value, double[] gradient, double[][] hessian) {
  static Quadratic linear(double value, double[] gradient) {
    return new Quadratic(value, gradient, new double[0][]);
  }

  /** The one with this value, slope and Hessian at z. */
  static Quadratic about(double[] z, double value, double[] slope, double[][] hessian) {
    Quadratic local = new Quadratic(value, slope, hessian);
    double[] back = Vectors.scaled(-1, z);
    return new Quadratic(local.at(back), local.slope(back), hessian);
  }

  /** Adds a multiple of a vector's outer product to a matrix. */
  static void addSquare(double[][] sum, double factor, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      Vectors.addScaled(sum[i], factor * vector[i], vector);
    }
  }

  double at(double[] z) {
    return value + change(z);
  }

  /** Its value less that at the origin. */
  double change(double[] z) {
    double sum = Vectors.dot(gradient, z);
    for (int i = 0; i < hessian.length; i++) {
      sum += z[i] * Vectors.dot(hessian[i], z) / 2;
    }
    return sum;
  }

  double[] slope(double[] z) {
    double[] slope = gradient.clone();
    for (int i = 0; i < hessian.length; i++) {
      slope[i] += Vectors.dot(hessian[i], z);
    }
    return slope;
  }

  /** Adds a multiple of its Hessian to a matrix. */
  void addCurvature(double[][] sum, double factor) {
    for (int i = 0; i < hessian.length; i++) {
      Vectors.addScaled(sum[i], factor, hessian[i]);
    }
  }

  /** The most by which it changes within the unit ball, or somewhat more. */
  double variation() {
    double squares = 0;
    for (double[] row : hessian) {
      squares += Vectors.dot(row, row);
    }
    return Vectors.norm(gradient) + Math.sqrt(squares) / 2;
  }

  Quadratic times(double factor) {
    return new Quadratic(
        factor * value,
        Vectors.scaled(factor, gradient),
        Stream.of(hessian).map(row -> Vectors.scaled(factor, row)).toArray(double[][]::new));
  }
}
