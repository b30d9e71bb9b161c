package dev.turnpike.model.period;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/**
 * Newton's step in one node's controls: the least of a quadratic model of the cost, made convex,
 * within the bounds and any linear rows. For one thread at a time.
 */
public final class ControlStep {
  /**
   * No curvature is below this share of the largest, nor of the steepest slope, with the controls
   * in their own sizes.
   */
  private static final double OF_CURVATURE = 1e-10;

  private static final double OF_SLOPE = 1e-4;

  /** The model, which the caller fills in. */
  public final double[] gradient;

  public final double[][] hessian;

  /** The controls after the step, which are exactly on the bounds that it reaches. */
  public final double[] reached;

  /** By how much the model falls. */
  public double gain;

  /** Of each row. */
  public double[] multipliers = {};

  private final double[] size;

  /**
   * The controls that the step may move, and the convex model in those, divided by {@link #unit}.
   */
  private int[] moved = {};

  private double[][] convex = {};
  private double unit;

  public ControlStep(int controls) {
    gradient = new double[controls];
    hessian = new double[controls][controls];
    reached = new double[controls];
    size = new double[controls];
  }

  /** A control's typical change. */
  public static double size(double value, double lower, double upper) {
    return Math.min(upper - lower, 1 + Math.abs(value));
  }

  /**
   * Returns whether there is a step.
   *
   * @param rows each of which, times the step, is to be at most its limit
   * @param damping a share of the largest curvature that is added to all
   */
  public boolean solve(
      double[] controls,
      double[] lower,
      double[] upper,
      double[][] rows,
      double[] limits,
      double damping) {
    System.arraycopy(controls, 0, reached, 0, reached.length);
    gain = 0;
    multipliers = new double[rows.length];
    int[] free = new int[controls.length];
    int count = 0;
    for (int i = 0; i < controls.length; i++) {
      size[i] = size(controls[i], lower[i], upper[i]);
      boolean pressed =
          (controls[i] == lower[i] && gradient[i] > 0)
              || (controls[i] == upper[i] && gradient[i] < 0);
      if (size[i] > 0 && !(pressed && isInNoRow(rows, i))) {
        free[count++] = i;
      }
    }
    moved = Arrays.copyOf(free, count);
    double[] slopes = new double[count];
    Cholesky factor = convexModel(slopes, damping);
    if (factor == null) {
      return false;
    }
    double[] step = factor.solve(Vectors.scaled(-1, slopes));
    boolean within = rows.length == 0;
    for (int a = 0; a < count; a++) {
      int i = moved[a];
      reached[i] = controls[i] + size[i] * step[a];
      within &= reached[i] >= lower[i] && reached[i] <= upper[i];
    }
    if (!within) {
      QuadraticProgram program = program(factor, slopes, controls, lower, upper, rows, limits);
      step = program.solve();
      if (step == null) {
        return false;
      }
      for (int a = 0; a < count; a++) {
        int i = moved[a];
        reached[i] =
            program.active.contains(2 * a)
                ? lower[i]
                : program.active.contains(2 * a + 1)
                    ? upper[i]
                    : Math.max(lower[i], Math.min(upper[i], controls[i] + size[i] * step[a]));
      }
      Arrays.setAll(multipliers, k -> unit * program.multipliers[2 * moved.length + k]);
    }
    for (int a = 0; a < count; a++) {
      gain -= unit * step[a] * (slopes[a] + Vectors.dot(convex[a], step) / 2);
    }
    return Double.isFinite(gain);
  }

  private static boolean isInNoRow(double[][] rows, int control) {
    for (double[] row : rows) {
      if (row[control] != 0) {
        return false;
      }
    }
    return true;
  }

  private QuadraticProgram program(
      Cholesky factor,
      double[] slopes,
      double[] controls,
      double[] lower,
      double[] upper,
      double[][] rows,
      double[] limits) {
    int count = moved.length;
    double[][] all = new double[2 * count + rows.length][count];
    double[] ends = new double[all.length];
    for (int a = 0; a < count; a++) {
      int i = moved[a];
      all[2 * a][a] = -1;
      ends[2 * a] = (controls[i] - lower[i]) / size[i];
      all[2 * a + 1][a] = 1;
      ends[2 * a + 1] = (upper[i] - controls[i]) / size[i];
      for (int k = 0; k < rows.length; k++) {
        all[2 * count + k][a] = rows[k][i] * size[i];
      }
    }
    System.arraycopy(limits, 0, ends, 2 * count, rows.length);
    return new QuadraticProgram(factor, slopes, Arrays.asList(all), ends);
  }

  /**
   * Sets the scaled slopes, and replaces each eigenvalue by its size, kept above a floor. Null if
   * they are not numbers.
   */
  private @Nullable Cholesky convexModel(double[] slopes, double damping) {
    int count = moved.length;
    convex = new double[count][count];
    double steepest = 0;
    double largest = 0;
    for (int a = 0; a < count; a++) {
      slopes[a] = gradient[moved[a]] * size[moved[a]];
      steepest = Math.max(steepest, Math.abs(slopes[a]));
      for (int b = 0; b < count; b++) {
        convex[a][b] =
            hessian[moved[Math.max(a, b)]][moved[Math.min(a, b)]]
                * (size[moved[a]] * size[moved[b]]);
        largest = Math.max(largest, Math.abs(convex[a][b]));
      }
    }
    unit = Math.max(Math.max(largest, steepest), Double.MIN_NORMAL);
    if (!Double.isFinite(unit)) {
      return null;
    }
    for (int a = 0; a < count; a++) {
      slopes[a] /= unit;
      for (int b = 0; b < count; b++) {
        convex[a][b] /= unit;
      }
    }
    double floor = Math.max(OF_CURVATURE, OF_SLOPE * steepest / unit);
    if (Cholesky.of(convex, -floor, count) == null) {
      convex = withEigenvaluesAbove(convex, floor);
    }
    for (int a = 0; a < count; a++) {
      convex[a][a] += damping;
    }
    return Cholesky.of(convex, 0, 0);
  }

  private static double[][] withEigenvaluesAbove(double[][] matrix, double floor) {
    if (matrix.length == 1) {
      return new double[][] {{Math.max(Math.abs(matrix[0][0]), floor)}};
    }
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(matrix));
    double[][] raised = new double[matrix.length][matrix.length];
    for (int k = 0; k < matrix.length; k++) {
      double[] vector = eigen.getEigenvector(k).toArray();
      double value = Math.max(Math.abs(eigen.getRealEigenvalue(k)), floor);
      for (int a = 0; a < matrix.length; a++) {
        Vectors.addScaled(raised[a], value * vector[a], vector);
      }
    }
    return raised;
  }

  /**
   * Sets how the step changes with each state, to first order. A control that it leaves on a bound
   * does not.
   *
   * @param cross by control, the derivative of its slope in each state
   * @param into by control, and then by state
   */
  public void feedback(double[][] cross, double[] lower, double[] upper, double[][] into) {
    int[] inside = new int[moved.length];
    int count = 0;
    for (int a = 0; a < moved.length; a++) {
      if (reached[moved[a]] > lower[moved[a]] && reached[moved[a]] < upper[moved[a]]) {
        inside[count++] = a;
      }
    }
    double[][] block = new double[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        block[a][b] = convex[inside[a]][inside[b]];
      }
    }
    for (double[] row : into) {
      Arrays.fill(row, 0);
    }
    Cholesky factor = Cholesky.of(block, 0, 0);
    double[] column = new double[count];
    for (int state = 0; factor != null && count > 0 && state < into[0].length; state++) {
      for (int a = 0; a < count; a++) {
        column[a] = -cross[moved[inside[a]]][state] * size[moved[inside[a]]] / unit;
      }
      double[] change = factor.solve(column);
      for (int a = 0; a < count; a++) {
        into[moved[inside[a]]][state] = change[a] * size[moved[inside[a]]];
      }
    }
  }
}
