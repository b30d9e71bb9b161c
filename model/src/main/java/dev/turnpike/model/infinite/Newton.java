package dev.turnpike.model.infinite;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Solves small systems of equations, which may be undefined in places, by damped Newton steps. */
final class Newton {
  private static final int MOST_STEPS = 60;
  private static final int MOST_HALVINGS = 25;
  private static final double DIFFERENCE = 1e-6;

  /** The norm of the scaled residuals at convergence. */
  private static final double TOLERANCE = 1e-9;

  /** At convergence the scaled step may be this many times the tolerance. */
  private static final double STEP_FACTOR = 1e3;

  private Newton() {}

  /** A solution near the start. {@code sizes} says what counts as small for each unknown near 0. */
  static Optional<double[]> solve(
      UnaryOperator<double[]> residuals, double[] start, double[] sizes) {
    double[] x = start;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double[] scales = scales(x, sizes);
      double[] at = residuals.apply(x);
      double[][] jacobian = jacobian(residuals, x, scales);
      double[] weights =
          Stream.of(jacobian)
              .mapToDouble(
                  row -> 1 / Math.max(1e-300, DoubleStream.of(row).map(Math::abs).max().orElse(0)))
              .toArray();
      double before = norm(at, weights);
      if (!Double.isFinite(before) || !DoubleStream.of(weights).allMatch(weight -> weight > 0)) {
        return Optional.empty();
      }
      double[] step = step(jacobian, at, weights, scales);
      if (before <= TOLERANCE
          && IntStream.range(0, x.length)
              .allMatch(i -> Math.abs(step[i]) <= STEP_FACTOR * TOLERANCE * scales[i])) {
        double[] last = moved(x, step, 1);
        return Optional.of(norm(residuals.apply(last), weights) <= before ? last : x);
      }
      double share = 1;
      for (int halvings = 0;
          !(norm(residuals.apply(moved(x, step, share)), weights) < before);
          halvings++, share /= 2) {
        if (halvings == MOST_HALVINGS) {
          return Optional.empty();
        }
      }
      x = moved(x, step, share);
    }
    return Optional.empty();
  }

  static double[] scales(double[] x, double[] sizes) {
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.max(Math.abs(x[i]), sizes[i]))
        .toArray();
  }

  /** By central differences, with each column times its unknown's scale. */
  static double[][] jacobian(UnaryOperator<double[]> function, double[] x, double[] scales) {
    double[] centre = function.apply(x);
    double[][] jacobian = new double[centre.length][x.length];
    for (int j = 0; j < x.length; j++) {
      double[] unit = new double[x.length];
      unit[j] = DIFFERENCE * scales[j];
      double[] above = function.apply(moved(x, unit, 1));
      double[] below = function.apply(moved(x, unit, -1));
      for (int i = 0; i < centre.length; i++) {
        double oneSided = Double.isFinite(above[i]) ? above[i] - centre[i] : centre[i] - below[i];
        jacobian[i][j] =
            (Double.isFinite(above[i] - below[i]) ? (above[i] - below[i]) / 2 : oneSided)
                / DIFFERENCE;
      }
    }
    return jacobian;
  }

  /** The shortest step that solves the linearized system as well as any can. */
  private static double[] step(
      double[][] jacobian, double[] residuals, double[] weights, double[] scales) {
    double[][] matrix = new double[residuals.length][];
    Arrays.setAll(
        matrix, i -> DoubleStream.of(jacobian[i]).map(entry -> entry * weights[i]).toArray());
    double[] right =
        IntStream.range(0, residuals.length).mapToDouble(i -> -residuals[i] * weights[i]).toArray();
    double[] scaled =
        new SingularValueDecomposition(new Array2DRowRealMatrix(matrix, false))
            .getSolver()
            .solve(new ArrayRealVector(right, false))
            .toArray();
    return IntStream.range(0, scales.length).mapToDouble(j -> scaled[j] * scales[j]).toArray();
  }

  private static double[] moved(double[] x, double[] step, double share) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + share * step[i]).toArray();
  }

  private static double norm(double[] residuals, double[] weights) {
    double squares = 0;
    for (int i = 0; i < residuals.length; i++) {
      squares += residuals[i] * weights[i] * residuals[i] * weights[i];
    }
    return Math.sqrt(squares);
  }
}
