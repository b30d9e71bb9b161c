package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Op;

/**
 * The kernel's inner loops, over the first {@code n} lanes. Each is a method of its own, with one
 * index for all arrays, because that is the shape that the JIT vectorizes.
 */
final class Loops {
  private Loops() {}

  static void affine(double[] out, double a, double[] x, double b, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = a * x[i] + b;
    }
  }

  /** Java 17 does not vectorize a sum or product of two like terms, so one is made a difference. */
  static void add(
      double[] out, double a, double[] x, double b, double c, double[] y, double d, int n) {
    double negated = -d;
    for (int i = 0; i < n; i++) {
      out[i] = (a * x[i] + b) + (c * y[i] - negated);
    }
  }

  static void subtract(
      double[] out, double a, double[] x, double b, double c, double[] y, double d, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (a * x[i] + b) - (c * y[i] + d);
    }
  }

  static void multiply(
      double[] out, double a, double[] x, double b, double c, double[] y, double d, int n) {
    double negated = -d;
    for (int i = 0; i < n; i++) {
      out[i] = (a * x[i] + b) * (c * y[i] - negated);
    }
  }

  /** Makes a product 0 where one of its factors is, whatever the other. */
  static void absorb(
      double[] product, double a, double[] x, double b, double c, double[] y, double d, int n) {
    for (int i = 0; i < n; i++) {
      if (Double.isNaN(product[i]) && (a * x[i] + b == 0 || c * y[i] + d == 0)) {
        product[i] = 0;
      }
    }
  }

  static void divide(
      double[] out, double a, double[] x, double b, double c, double[] y, double d, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (a * x[i] + b) / (c * y[i] + d);
    }
  }

  static void sqrt(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(x[i]);
    }
  }

  static void abs(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.abs(x[i]);
    }
  }

  static void min(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(x[i], y[i]);
    }
  }

  static void max(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.max(x[i], y[i]);
    }
  }

  /** Without a branch, since a test that is true for some candidates is hard to predict. */
  static void less(double[] out, double[] x, double[] y, int n) {
    stepUp(out, x, y, n);
    if (hasNaN(out, n)) {
      // Equal infinities have no difference, but can be compared.
      apply(Op.LESS, out, x, y, n);
    }
  }

  static void atMost(double[] out, double[] x, double[] y, int n) {
    less(out, y, x, n);
    affine(out, -1, out, 1, n);
  }

  private static void stepUp(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.ceil(Math.min(Math.max(y[i] - x[i], 0), 1));
    }
  }

  /** Among truth values. Only NaN has an exponent bit that 1 lacks. */
  private static boolean hasNaN(double[] truths, int n) {
    long seen = 0;
    for (int i = 0; i < n; i++) {
      seen |= Double.doubleToRawLongBits(truths[i]);
    }
    return seen != 0 && seen != Double.doubleToRawLongBits(1);
  }

  static void equal(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Op.equal(x[i], y[i]);
    }
  }

  static void choose(double[] out, double[] test, double[] then, double[] otherwise, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Op.choose(test[i], then[i], otherwise[i]);
    }
  }

  /** Any operation, one lane at a time. */
  static void apply(Op op, double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = op.apply(x[i], y[i], 0);
    }
  }

  static void gather(double[] out, double[][] rows, int first, int column, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = rows[first + i][column];
    }
  }

  static void scatter(double[][] rows, int first, int column, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      rows[first + i][column] = x[i];
    }
  }

  static void addScaled(double[] sum, double a, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += a * x[i];
    }
  }

  /** The chain rule. */
  static void chain(double[] sum, double[] weight, double a, double[] slope, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += weight[i] * (a * slope[i]);
    }
  }

  /**
   * The same, but a weight of 0 adds nothing even if the slope is not a number, which is how the
   * arm of an {@code if} that was not chosen drops out.
   */
  static void guardedChain(double[] sum, double[] weight, double a, double[] slope, int n) {
    for (int i = 0; i < n; i++) {
      if (weight[i] != 0) {
        sum[i] += weight[i] * (a * slope[i]);
      }
    }
  }
}
