package dev.turnpike.model.math;

/** Small operations on arrays, each with a fixed order of rounding. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    return dot(x, y, 0, x.length);
  }

  /** Four running sums, because one would make each addition wait for the last. */
  public static double dot(double[] x, double[] y, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  /** The sum of the magnitudes of x, each times its weight. */
  public static double absoluteDot(double[] x, double[] weights) {
    double even = x.length % 2 == 0 ? 0 : Math.abs(x[x.length - 1]) * weights[x.length - 1];
    double odd = 0;
    for (int i = 0; i + 1 < x.length; i += 2) {
      even += Math.abs(x[i]) * weights[i];
      odd += Math.abs(x[i + 1]) * weights[i + 1];
    }
    return even + odd;
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static void addScaled(double[] sum, double factor, double[] x) {
    addScaled(sum, factor, x, 0);
  }

  public static void addScaled(double[] sum, double factor, double[] x, int from) {
    if (factor != 0) {
      for (int i = from; i < sum.length; i++) {
        sum[i] += factor * x[i];
      }
    }
  }

  public static double[] scaled(double factor, double[] x) {
    double[] product = new double[x.length];
    addScaled(product, factor, x);
    return product;
  }

  public static double[] minus(double[] x, double[] y) {
    double[] difference = x.clone();
    addScaled(difference, -1, y);
    return difference;
  }

  /** The largest magnitude; NaN if any entry is. */
  public static double largest(double[] x) {
    double largest = 0;
    for (double each : x) {
      largest = Math.max(largest, Math.abs(each));
    }
    return largest;
  }
}
