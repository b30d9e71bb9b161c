package dev.turnpike.solver.local;

import dev.turnpike.solver.search.RandomStream;
import dev.turnpike.solver.search.Seed;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates the scales of a large problem from a few evaluations, however many decisions it has.
 */
final class Scaling {
  private static final int TEETH = 32;
  private static final int SHAKES = 8;
  private static final double SHAKE_SHARE = 1e-5;

  /** Curvature is not allowed further below the largest than this, relative to the box. */
  private static final double FLATTEST = 1e-14;

  private Scaling() {}

  /** The point, then the point moved along every 32nd coordinate, for each offset. */
  static double[][] combs(Branch branch, double[] point) {
    double[][] points = new double[TEETH + 1][];
    Arrays.setAll(points, k -> point.clone());
    for (int i = 0; i < branch.size(); i++) {
      points[1 + i % TEETH][branch.free()[i]] += branch.differenceStep(point, i);
    }
    return points;
  }

  /** The diagonal of the Hessian, from gradients at the combs: teeth far apart hardly interact. */
  static double[] curvature(Branch branch, double[] point, double[][] gradients) {
    double[][] slopes = Stream.of(gradients).map(branch::pick).toArray(double[][]::new);
    double[] curvature = new double[branch.size()];
    double largest = 0;
    for (int i = 0; i < curvature.length; i++) {
      double reach = branch.reach(point, i);
      double second = (slopes[1 + i % TEETH][i] - slopes[0][i]) / branch.differenceStep(point, i);
      curvature[i] = Math.max(Math.abs(second), Math.abs(slopes[0][i]) / reach);
      largest = Math.max(largest, curvature[i] * reach * reach);
    }
    for (int i = 0; i < curvature.length; i++) {
      double reach = branch.reach(point, i);
      curvature[i] =
          Math.max(
              curvature[i],
              (largest == 0 ? 1 : curvature[i] == 0 ? 1e-3 * largest : FLATTEST * largest)
                  / (reach * reach));
    }
    return curvature;
  }

  /** The point moved a little, with random signs, by the same scaled amount in each coordinate. */
  static double[][] shakes(Branch branch, double[] point, double[] curvature) {
    double amount = amount(branch, point, curvature);
    RandomStream random = new Seed(0).stream("shakes", 0);
    double[][] points = new double[SHAKES][];
    for (int k = 0; k < SHAKES; k++) {
      double[] step = new double[branch.size()];
      Arrays.setAll(
          step,
          i ->
              (random.bits() < 0 ? -1 : 1)
                  * Math.min(
                      amount / Math.sqrt(curvature[i]),
                      1e3 * SHAKE_SHARE * branch.reach(point, i)));
      points[k] = branch.moved(point, step);
    }
    return points;
  }

  /** For each column, the penalty that gives its normal unit curvature, from rows at the shakes. */
  static double[] penalties(Branch branch, Iterate at, double[] curvature, double[][] shaken) {
    double amount = amount(branch, at.point(), curvature);
    double[] penalties = new double[at.values().length];
    for (int column = 1; column < penalties.length; column++) {
      double squares = 0;
      for (double[] values : shaken) {
        double slope = (values[column] - at.values()[column]) / amount;
        squares += Double.isFinite(slope) ? slope * slope / SHAKES : 0;
      }
      penalties[column] = squares > 0 ? 1 / squares : 1;
    }
    return penalties;
  }

  private static double amount(Branch branch, double[] point, double[] curvature) {
    return SHAKE_SHARE
        * IntStream.range(0, curvature.length)
            .mapToDouble(i -> Math.sqrt(curvature[i]) * branch.reach(point, i))
            .max()
            .orElse(1);
  }
}
