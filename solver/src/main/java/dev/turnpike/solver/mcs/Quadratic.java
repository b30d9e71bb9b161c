package dev.turnpike.solver.mcs;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A quadratic model of the cost about a point, which need not be convex. */
final class Quadratic implements Persistent {
  private static final int MOST_PASSES = 30;

  /** The passes end when one lowers the model by less than this share. */
  private static final double LEAST_GAIN = 1e-9;

  double[] gradient;
  double[][] hessian;

  Quadratic(int n) {
    gradient = new double[n];
    hessian = new double[n][n];
  }

  double change(double[] step) {
    return IntStream.range(0, step.length)
        .mapToDouble(i -> step[i] * (gradient[i] + Vectors.dot(hessian[i], step) / 2))
        .reduce(0, Double::sum);
  }

  /** Makes it a model about the point one step further on. */
  void shift(double[] step) {
    Arrays.setAll(gradient, i -> slope(i, step));
  }

  private double slope(int i, double[] step) {
    return gradient[i] + Vectors.dot(hessian[i], step);
  }

  /**
   * A local minimizer within bounds on the step: by turns along each coordinate, and by Newton's
   * method on those inside.
   */
  double[] minimizer(double[] lower, double[] upper) {
    double[] step = new double[lower.length];
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double before = change(step);
      for (int i = 0; i < step.length; i++) {
        Parabola along = new Parabola(step[i], slope(i, step), hessian[i][i]);
        double lowest = along.lowest(lower[i], upper[i]);
        step[i] = along.rise(lowest) < 0 ? lowest : step[i];
      }
      newton(step, lower, upper);
      if (!(change(step) < before - LEAST_GAIN * Math.abs(before))) {
        break;
      }
    }
    return step;
  }

  private void newton(double[] step, double[] lower, double[] upper) {
    int[] free =
        IntStream.range(0, step.length)
            .filter(i -> step[i] > lower[i] && step[i] < upper[i] && hessian[i][i] > 0)
            .toArray();
    IntToDoubleFunction scale = i -> Math.sqrt(hessian[i][i]);
    Cholesky factor =
        Cholesky.of(
            IntStream.of(free)
                .mapToObj(
                    i ->
                        IntStream.of(free)
                            .mapToDouble(
                                j ->
                                    hessian[i][j] / scale.applyAsDouble(i) / scale.applyAsDouble(j))
                            .toArray())
                .toArray(double[][]::new),
            0,
            0);
    if (factor == null) {
      return;
    }
    double[] move =
        factor.solve(
            IntStream.of(free)
                .mapToDouble(i -> -slope(i, step) / scale.applyAsDouble(i))
                .toArray());
    double share = 1;
    for (int k = 0; k < free.length; k++) {
      move[k] /= scale.applyAsDouble(free[k]);
      share =
          move[k] == 0
              ? share
              : Math.min(share, ((move[k] > 0 ? upper : lower)[free[k]] - step[free[k]]) / move[k]);
    }
    for (int k = 0; k < free.length && share > 0; k++) {
      step[free[k]] += share * move[k];
    }
  }

  @Override
  public void persist(Archive archive) {
    gradient = archive.keep(gradient);
    hessian = archive.keep(hessian);
  }
}
