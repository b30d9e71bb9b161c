package dev.turnpike.solver.local;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.Arrays;
import java.util.List;

/**
 * The Hessian of the Lagrangian: measured by one batch of gradients, then kept up by BFGS updates
 * until it stops predicting well.
 */
final class Curvature implements Persistent {
  /** Small problems, such as curve fits, are often so ill-conditioned as to need both sides. */
  private static final int LARGEST_CENTRED = 16;

  /** A central difference is at its best with a step this many times that of a forward one. */
  private static final double CENTRED_STEP = 50;

  private double[][] matrix = {};

  /** Steps since the last measurement. */
  private int age;

  /** Steps to wait before measuring again. It grows where measuring does not help, as at a kink. */
  private int patience = 1;

  private boolean due = true;

  double[][] matrix() {
    return matrix;
  }

  boolean isDue() {
    return due;
  }

  boolean isFresh() {
    return age == 0;
  }

  /** Whether fresh measurements keep failing to predict, which a smooth function does not cause. */
  boolean suggestsKink() {
    return patience > 2;
  }

  void invalidate() {
    due = true;
  }

  /** Takes note of a step, which was either cut short or not, and either gained fast or not. */
  void review(boolean cutHard, boolean fast) {
    if (isFresh()) {
      patience = cutHard ? Math.min(2 * patience, 1 << 20) : 1;
    }
    age++;
    due = !fast && age >= patience;
  }

  /** The point itself, then points beside it: one along each free coordinate, or one either way. */
  static double[][] stencil(Branch branch, double[] point) {
    int n = branch.size();
    double[][] points = new double[1 + (n <= LARGEST_CENTRED ? 2 * n : n)][];
    Arrays.setAll(points, k -> point.clone());
    for (int i = 0; i < n; i++) {
      int at = branch.free()[i];
      double step = branch.differenceStep(point, i);
      double wide = CENTRED_STEP * step;
      boolean centred =
          n <= LARGEST_CENTRED
              && point[at] - Math.abs(wide) > branch.lower(i)
              && point[at] + Math.abs(wide) < branch.upper(i);
      points[1 + i][at] += centred ? wide : step;
      if (centred) {
        points[1 + n + i][at] -= wide;
      }
    }
    return points;
  }

  /** Takes the gradients at the points of a {@link #stencil}. */
  void measure(Branch branch, double[] point, List<double[]> gradients) {
    int n = branch.size();
    double[][] points = stencil(branch, point);
    matrix = new double[n][];
    double[] size = new double[n];
    for (int i = 0; i < n; i++) {
      int behind = n <= LARGEST_CENTRED ? 1 + n + i : 0;
      double step = points[1 + i][branch.free()[i]] - points[behind][branch.free()[i]];
      matrix[i] =
          branch.pick(
              Vectors.scaled(1 / step, Vectors.minus(gradients.get(1 + i), gradients.get(behind))));
      size[i] = Math.abs(matrix[i][i]) * step * step;
    }
    // Each pair was measured twice. The flatter coordinate's slope has the smaller rounding error.
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        double entry = size[j] < size[i] ? matrix[i][j] : matrix[j][i];
        matrix[i][j] = entry;
        matrix[j][i] = entry;
      }
    }
    age = 0;
    due = false;
  }

  /** The BFGS update, with Powell's damping, for a step and the change of gradient along it. */
  void update(double[] step, double[] change) {
    double[] predicted = new double[step.length];
    Arrays.setAll(predicted, i -> Vectors.dot(matrix[i], step));
    double expected = Vectors.dot(step, predicted);
    double[] found = change;
    double along = Vectors.dot(step, found);
    if (expected > 0 && along < 0.2 * expected) {
      double share = 0.8 * expected / (expected - along);
      found = Vectors.scaled(share, change);
      Vectors.addScaled(found, 1 - share, predicted);
      along = Vectors.dot(step, found);
    }
    if (!(along > 0) || !Double.isFinite(Vectors.dot(found, found) / along)) {
      return;
    }
    for (int i = 0; i < step.length; i++) {
      Vectors.addScaled(matrix[i], found[i] / along, found);
      Vectors.addScaled(matrix[i], expected > 0 ? -predicted[i] / expected : 0, predicted);
    }
  }

  @Override
  public void persist(Archive archive) {
    matrix = archive.keep(matrix);
    age = archive.keep(age);
    patience = archive.keep(patience);
    due = archive.keep(due);
  }
}
