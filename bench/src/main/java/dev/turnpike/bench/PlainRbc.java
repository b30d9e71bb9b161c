package dev.turnpike.bench;

import dev.turnpike.model.math.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Value iteration on a grid for the model {@code rbc}, as Aruoba and Fernández-Villaverde time it:
 * 17,820 values of capital, with a monotone policy and a concave search.
 */
final class PlainRbc {
  private static final double ALPHA = 1.0 / 3;
  private static final double BETA = 0.95;
  private static final double[] PRODUCTIVITY = {0.9792, 0.9896, 1, 1.0106, 1.0212};
  private static final double[][] CHANCES = {
    {0.9727, 0.0273, 0, 0, 0},
    {0.0041, 0.9806, 0.0153, 0, 0},
    {0, 0.0082, 0.9836, 0.0082, 0},
    {0, 0, 0.0153, 0.9806, 0.0041},
    {0, 0, 0, 0.0273, 0.9727}
  };
  private static final double STEADY = Math.pow(ALPHA * BETA, 1 / (1 - ALPHA));
  private static final int NODES = 17_820;
  private static final int FIRST_PRODUCTIVITY = 1;
  private static final double TOLERANCE = 1e-7;

  private PlainRbc() {}

  /** The value at the model's first state. */
  static double solve() {
    double[] capital =
        IntStream.range(0, NODES).mapToDouble(i -> STEADY * (0.5 + (double) i / NODES)).toArray();
    double[] gross = DoubleStream.of(capital).map(k -> Math.pow(k, ALPHA)).toArray();
    double[][] value = new double[PRODUCTIVITY.length][NODES];
    for (double change = 1; change > TOLERANCE; ) {
      double[][] last = Stream.of(value).map(double[]::clone).toArray(double[][]::new);
      change = 0;
      for (int z = 0; z < value.length; z++) {
        double[] expected = new double[NODES];
        for (int next = 0; next < value.length; next++) {
          Vectors.addScaled(expected, BETA * CHANCES[z][next], last[next]);
        }
        for (int i = 0, choice = 0; i < NODES; i++) {
          double best = Double.NEGATIVE_INFINITY;
          for (int k = choice; k < NODES; k++) {
            double tried =
                (1 - BETA) * Math.log(PRODUCTIVITY[z] * gross[i] - capital[k]) + expected[k];
            if (!(tried > best)) {
              break;
            }
            best = tried;
            choice = k;
          }
          value[z][i] = best;
          change = Math.max(change, Math.abs(best - last[z][i]));
        }
      }
    }
    return value[FIRST_PRODUCTIVITY][NODES / 4];
  }

  /**
   * The closed form of the same: linear in the logarithm of capital, with a constant for each
   * productivity.
   */
  static double exact() {
    double slope = ALPHA * (1 - BETA) / (1 - ALPHA * BETA);
    double[] constant = new double[PRODUCTIVITY.length];
    for (int step = 0; step < 2000; step++) {
      double[] last = constant.clone();
      Arrays.setAll(
          constant,
          z ->
              (1 - BETA) * Math.log((1 - ALPHA * BETA) * PRODUCTIVITY[z])
                  + BETA
                      * (slope * Math.log(ALPHA * BETA * PRODUCTIVITY[z])
                          + Vectors.dot(CHANCES[z], last)));
    }
    return constant[FIRST_PRODUCTIVITY] + slope * Math.log(0.75 * STEADY);
  }
}
