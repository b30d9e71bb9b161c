package dev.turnpike.solver.local;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.problem.Score;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic model of a branch around an iterate. Coordinates are scaled by the root of their
 * curvature, since discounting alone spreads it over many orders of magnitude.
 *
 * <p>While restoring feasibility the model has one more coordinate: the change in the largest
 * excess, which is what it minimizes.
 */
final class Subproblem {
  /** Where there is no curvature, a free step would cross the box this many times. */
  private static final double FLAT_STEP = 1e3;

  /** Curvature lent to the normals of active rows. It changes no step that keeps them active. */
  private static final double NORMAL_CURVATURE = 100;

  private static final double FIRST_SHIFT = 1e-10;

  /** A Hessian that needs more than this has overflowed, and the identity takes its place. */
  private static final double LAST_SHIFT = 1e12;

  /** A step in the free coordinates, with the weights of the Lagrangian that it implies. */
  record Step(double[] change, double[] weights) {}

  private final Branch branch;
  private final Iterate at;
  private final Linearization slopes;
  private final int n;
  private final double[] scales;
  private final double[][] rows;
  private final double[] rowNorms;
  private final double[] gradient;
  private final Cholesky factor;
  private double shift;

  /** {@code damping} is the least multiple of the identity to add to the scaled Hessian. */
  Subproblem(Branch branch, Iterate at, Linearization slopes, double[][] hessian, double damping) {
    this.branch = branch;
    this.at = at;
    this.slopes = slopes;
    n = branch.size();
    boolean[] pinned = pinned();
    double[] diagonal = diagonal(hessian);
    scales = scales(hessian, diagonal, pinned);
    rows = new double[slopes.columns().length - 1][];
    rowNorms = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      double[] row = scaled(isIdentity(r) ? new double[n] : slopes.gradients()[r + 1], -1);
      rowNorms[r] = Math.max(Double.MIN_NORMAL, Vectors.norm(row));
      rows[r] = Vectors.scaled(1 / rowNorms[r], row);
    }
    gradient = scaled(at.isRestoring() ? new double[n] : slopes.gradients()[0], 1);
    shift = damping;
    factor = convexify(scaledHessian(hessian, diagonal, pinned));
  }

  /** The multiple of the identity that was added in the end. */
  double shift() {
    return shift;
  }

  /** The best step if the rows stood at these values, or null if no step could meet them. */
  @Nullable Step solve(double[] values) {
    double violation = at.isRestoring() ? at.score().violation() : 0;
    double[] lower = new double[scales.length];
    double[] upper = new double[scales.length];
    for (int i = 0; i < n; i++) {
      lower[i] = (branch.lower(i) - coordinate(i)) * scales[i];
      upper[i] = (branch.upper(i) - coordinate(i)) * scales[i];
    }
    if (at.isRestoring()) {
      lower[n] = -1.1 * violation * scales[n];
      upper[n] = 1e6 * violation * scales[n];
    }
    double[] limits = new double[rows.length];
    double[] slacks = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      limits[r] = (violation - values[column(r)]) / rowNorms[r];
      slacks[r] = (rowNorms[r] == Double.MIN_NORMAL ? 1 : 1e-3) * Score.TOLERANCE / rowNorms[r];
    }
    QuadraticProgram.Solution solution =
        QuadraticProgram.solve(
            factor, gradient, new QuadraticProgram.Region(lower, upper, rows, limits, slacks));
    if (solution == null) {
      return null;
    }
    double[] change = new double[n];
    for (int i = 0; i < n; i++) {
      double y = solution.point()[i];
      change[i] =
          y <= lower[i]
              ? branch.lower(i) - coordinate(i)
              : y >= upper[i] ? branch.upper(i) - coordinate(i) : y / scales[i];
    }
    double[] weights = new double[values.length];
    weights[0] = at.weights()[0];
    for (int r = 0; r < rows.length; r++) {
      weights[column(r)] = solution.multipliers()[r] / rowNorms[r];
    }
    return Double.isFinite(Vectors.dot(change, change) + Vectors.dot(weights, weights))
        ? new Step(change, weights)
        : null;
  }

  /** A row that holds whatever is chosen has a slope of pure rounding, which must not steer. */
  private boolean isIdentity(int row) {
    double swing = Math.abs(at.values()[column(row)]);
    for (int i = 0; i < n && swing < 1e-3 * Score.TOLERANCE; i++) {
      swing += Math.abs(slopes.gradients()[row + 1][i]) * branch.reach(at.point(), i);
    }
    return swing < 1e-3 * Score.TOLERANCE;
  }

  /** A coordinate pressed against a bound is cut loose: its curvature says nothing of the rest. */
  private boolean[] pinned() {
    double[] pressure = slopes.combined(at.weights());
    boolean[] pinned = new boolean[n];
    for (int i = 0; i < n; i++) {
      pinned[i] = branch.isPinned(at.point(), i, pressure[i]);
    }
    return pinned;
  }

  /** The size of each coordinate's own curvature, with a floor for the flat ones. */
  private double[] diagonal(double[][] hessian) {
    double[] pull = new double[n];
    for (int k = 0; k < slopes.columns().length; k++) {
      double weight = at.weights()[slopes.columns()[k]];
      for (int i = 0; i < n && weight != 0; i++) {
        pull[i] += Math.abs(weight * slopes.gradients()[k][i]);
      }
    }
    double[] curvature = new double[at.isRestoring() ? n + 1 : n];
    double typical = 0;
    for (int i = 0; i < n; i++) {
      double reach = branch.reach(at.point(), i);
      curvature[i] = Math.max(Math.abs(hessian[i][i]), pull[i] / (FLAT_STEP * reach));
      typical += curvature[i] * reach * reach / n;
    }
    for (int i = 0; i < n; i++) {
      if (curvature[i] < 1e-280) {
        double reach = branch.reach(at.point(), i);
        curvature[i] = (typical > 0 ? typical : 1) / (FLAT_STEP * reach * reach);
      }
    }
    if (at.isRestoring()) {
      curvature[n] = 0.1 / at.score().violation();
    }
    return curvature;
  }

  /** Roots of the diagonal, raised for the flatter of two coordinates whose coupling exceeds it. */
  private double[] scales(double[][] hessian, double[] diagonal, boolean[] pinned) {
    double[] own = DoubleStream.of(diagonal).map(Math::sqrt).toArray();
    double[] raised = own.clone();
    double[] reach = IntStream.range(0, n).mapToDouble(i -> branch.reach(at.point(), i)).toArray();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n && !pinned[i]; j++) {
        double coupling = Math.abs(hessian[i][j]);
        if (coupling > raised[i] * own[j] && j != i && !pinned[j]) {
          raised[i] =
              Math.max(
                  raised[i],
                  Math.min(coupling / own[j], Math.sqrt(coupling * reach[j] / reach[i])));
        }
      }
    }
    return raised;
  }

  /** A gradient in scaled coordinates, with this slope in the largest excess if there is one. */
  private double[] scaled(double[] slope, double inExcess) {
    double[] scaled = new double[scales.length];
    Arrays.setAll(scaled, i -> (i < n ? slope[i] : inExcess) / scales[i]);
    return scaled;
  }

  private double[][] scaledHessian(double[][] hessian, double[] diagonal, boolean[] pinned) {
    double[] inverse = new double[n];
    Arrays.setAll(inverse, i -> pinned[i] ? 0 : 1 / scales[i]);
    double[][] matrix = new double[scales.length][scales.length];
    for (int i = 0; i < scales.length; i++) {
      for (int j = 0; j < n && i < n; j++) {
        matrix[i][j] = hessian[i][j] * inverse[i] * inverse[j];
      }
      double size = diagonal[i] / (scales[i] * scales[i]);
      matrix[i][i] = matrix[i][i] < -size / 2 ? -size : size;
    }
    return matrix;
  }

  /** Makes the model convex by the least intrusive means that works. */
  private Cholesky convexify(double[][] matrix) {
    Cholesky result = Cholesky.of(matrix, shift, n);
    if (result == null && stiffenActiveRows(matrix)) {
      result = Cholesky.of(matrix, shift, n);
    }
    for (int i = 0; i < n && result == null; i++) {
      matrix[i][i] = Math.max(1, Math.abs(matrix[i][i]));
    }
    while (result == null && shift < LAST_SHIFT) {
      shift = Math.max(FIRST_SHIFT, shift * (shift < 1e-4 ? 100 : shift < 0.01 ? 10 : 4));
      result = Cholesky.of(matrix, shift, n);
    }
    int size = matrix.length;
    return result != null ? result : requireNonNull(Cholesky.of(new double[size][size], 1, size));
  }

  private boolean stiffenActiveRows(double[][] matrix) {
    boolean any = false;
    for (int r = 0; r < rows.length; r++) {
      if (at.weights()[column(r)] > 0) {
        any = true;
        for (int i = 0; i < matrix.length; i++) {
          Vectors.addScaled(matrix[i], NORMAL_CURVATURE * rows[r][i], rows[r]);
        }
        double excess = at.values()[column(r)] - (at.isRestoring() ? at.score().violation() : 0);
        Vectors.addScaled(gradient, NORMAL_CURVATURE * excess / rowNorms[r], rows[r]);
      }
    }
    return any;
  }

  private int column(int row) {
    return slopes.columns()[row + 1];
  }

  private double coordinate(int i) {
    return at.point()[branch.free()[i]];
  }
}
