package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Fits quadratics about the origin to values at scattered points, however many there are and
 * wherever they lie.
 *
 * <p>A function is taken for a Taylor series whose terms beyond the linear one are random, and
 * shrink as if it bent over some length. The fit is the expected quadratic part, given the values.
 * With few points that is Powell's interpolant of least Frobenius norm. With many, the distant ones
 * count for less, by as much as the higher terms could spoil them.
 */
final class Interpolation {
  /** The share of a value's variance that is put down to rounding. */
  private static final double JITTER = 1e-11;

  /** A slope that no point shows is taken to be this uncertain. */
  private static final double UNKNOWN_SLOPE = 1e9;

  private static final int POWER_ITERATIONS = 20;

  /** How much likelier than any other Hessian is one that is diagonal, and one that is round. */
  private static final double DIAGONAL = 6;

  private static final double ROUND = 5;

  private final List<double[]> points;
  private final double[][] decisions;
  private final int n;
  private final double length;

  /**
   * For each point, the terms of a Hessian that is diagonal in the decisions, and then that of a
   * multiple of the identity.
   */
  private final List<double[]> squares;

  /** The inverse of the deviation of each point's terms beyond the linear one. */
  private final double[] weights;

  private final Cholesky correlation;

  /** The QR factors of the points' coordinates once whitened; Q by columns. */
  private final double[][] basis;

  private final Cholesky slopes;

  /**
   * No point may be the origin. {@code decisions} are the unit vectors along which a function may
   * well be a sum of parts.
   */
  Interpolation(List<double[]> points, double[][] decisions, double length) {
    this.points = points;
    this.decisions = decisions;
    this.length = length;
    n = decisions.length;
    squares = points.stream().map(this::squares).toList();
    int m = points.size();
    double[][] matrix = new double[m][m];
    weights = new double[m];
    for (int i = 0; i < m; i++) {
      double square = Vectors.dot(points.get(i), points.get(i));
      double u = square / (length * length);
      // The terms beyond the fourth count as an error of each point alone.
      weights[i] = 1 / Math.sqrt((1 + JITTER) * covariance(i, i) + square * square * u * u * u);
    }
    for (int i = 0; i < m; i++) {
      matrix[i][i] = 1;
      for (int j = i + 1; j < m; j++) {
        matrix[i][j] = weights[i] * weights[j] * covariance(i, j);
      }
    }
    Cholesky factor = null;
    for (double shift = 0; factor == null; shift = 100 * shift + JITTER) {
      factor = Cholesky.of(matrix, shift, m);
    }
    correlation = factor;
    basis = new double[n][];
    slopes = new Cholesky(orthogonalize());
  }

  private double[] squares(double[] z) {
    double[] terms = new double[n + 1];
    for (int k = 0; k < n; k++) {
      double along = Vectors.dot(decisions[k], z);
      terms[k] = DIAGONAL * along * along;
    }
    terms[n] = ROUND * Vectors.dot(z, z);
    return terms;
  }

  private double kernel(double product) {
    double u = product / (length * length);
    return product * product * (1 + u + u * u);
  }

  private double covariance(int i, int j) {
    return kernel(Vectors.dot(points.get(i), points.get(j)))
        + Vectors.dot(squares.get(i), squares.get(j));
  }

  /** With n further rows, which hold the slopes that no point shows at 0. */
  private double[] whitened(IntToDoubleFunction value) {
    double[] scaled = new double[weights.length];
    Arrays.setAll(scaled, i -> weights[i] * value.applyAsDouble(i));
    return Arrays.copyOf(correlation.forward(scaled), weights.length + n);
  }

  private double[][] orthogonalize() {
    double[][] upper = new double[n][n];
    for (int k = 0; k < n; k++) {
      int coordinate = k;
      double[] column = whitened(i -> points.get(i)[coordinate]);
      column[weights.length + k] = 1 / UNKNOWN_SLOPE;
      double[] parts = project(column, k);
      for (int j = 0; j < k; j++) {
        upper[j][k] = parts[j];
      }
      upper[k][k] = Vectors.norm(column);
      basis[k] = Vectors.scaled(1 / upper[k][k], column);
    }
    return upper;
  }

  /**
   * Takes the first columns of Q out of a vector, twice for the sake of rounding, and returns how
   * much of each.
   */
  private double[] project(double[] vector, int columns) {
    double[] parts = new double[n];
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < columns; j++) {
        double part = Vectors.dot(basis[j], vector);
        Vectors.addScaled(vector, -part, basis[j]);
        parts[j] += part;
      }
    }
    return parts;
  }

  /** {@code change} gives each point's value less the one at the origin. */
  Polynomial of(double value, IntToDoubleFunction change) {
    double[] rest = whitened(change);
    double[] gradient = slopes.backward(project(rest, n));
    double[] shares = correlation.backward(Arrays.copyOf(rest, weights.length));
    Arrays.setAll(shares, i -> shares[i] * weights[i]);
    return new Polynomial(value, gradient, shares);
  }

  /**
   * A function's expected Taylor series up to the fourth degree: a linear part, and a share of the
   * covariance with each point.
   */
  final class Polynomial {
    private final double value;
    private final double[] gradient;
    private final double[] shares;
    private final double[] terms = new double[n + 1];

    private Polynomial(double value, double[] gradient, double[] shares) {
      this.value = value;
      this.gradient = gradient;
      this.shares = shares;
      for (int i = 0; i < shares.length; i++) {
        Vectors.addScaled(terms, shares[i], squares.get(i));
      }
    }

    /** Its value less that at the origin. */
    double change(double[] z) {
      double sum = Vectors.dot(gradient, z) + Vectors.dot(terms, squares(z));
      for (int i = 0; i < shares.length; i++) {
        sum += shares[i] * kernel(Vectors.dot(points.get(i), z));
      }
      return sum;
    }

    double at(double[] z) {
      return value + change(z);
    }

    double[] slope(double[] z) {
      double[] slope = gradient.clone();
      if (Vectors.dot(z, z) > 0) {
        for (int i = 0; i < shares.length; i++) {
          double product = Vectors.dot(points.get(i), z);
          double u = product / (length * length);
          Vectors.addScaled(slope, shares[i] * product * (2 + 3 * u + 4 * u * u), points.get(i));
        }
        Vectors.addScaled(slope, 2 * ROUND * terms[n], z);
        for (int k = 0; k < n; k++) {
          Vectors.addScaled(
              slope, 2 * DIAGONAL * terms[k] * Vectors.dot(decisions[k], z), decisions[k]);
        }
      }
      return slope;
    }

    double[][] hessian(double[] z) {
      double[][] hessian = new double[n][n];
      for (int i = 0; i < shares.length; i++) {
        double u = Vectors.dot(points.get(i), z) / (length * length);
        Quadratic.addSquare(hessian, shares[i] * (2 + 6 * u + 12 * u * u), points.get(i));
      }
      for (int k = 0; k < n; k++) {
        hessian[k][k] += 2 * ROUND * terms[n];
        Quadratic.addSquare(hessian, 2 * DIAGONAL * terms[k], decisions[k]);
      }
      return hessian;
    }

    Quadratic about(double[] z) {
      return Quadratic.about(z, at(z), slope(z), hessian(z));
    }
  }

  /**
   * Twice the negative restricted log-likelihood of functions on one scale, but for a constant. The
   * length that suits them makes it least.
   */
  double misfit(List<IntToDoubleFunction> changes) {
    double squares = Double.MIN_NORMAL;
    for (IntToDoubleFunction change : changes) {
      double[] rest = whitened(change);
      project(rest, n);
      squares += Vectors.dot(rest, rest);
    }
    double volume = 0;
    for (int i = 0; i < weights.length; i++) {
      volume += StrictMath.log(correlation.upper()[i][i] / weights[i]);
    }
    for (int k = 0; k < n; k++) {
      volume += StrictMath.log(slopes.upper()[k][k]);
    }
    return Math.max(0, weights.length - n) * StrictMath.log(squares) + 2 * volume;
  }

  /**
   * The direction in which the slope is least known. Its length is that slope's deviation, which is
   * about 1 if points lie at the ends of n unit axes.
   */
  double[] leastKnown(double[] start) {
    double[] direction = start;
    double variance = 0;
    for (int k = 0; k < POWER_ITERATIONS; k++) {
      direction = slopes.solve(Vectors.scaled(1 / Vectors.norm(direction), direction));
      variance = Vectors.norm(direction);
    }
    return Vectors.scaled(1 / Math.sqrt(variance), direction);
  }
}
