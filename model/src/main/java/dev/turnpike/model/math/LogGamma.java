package dev.turnpike.model.math;

import org.apache.commons.math3.special.Gamma;

/**
 * The logarithm of the gamma function's size, and its derivatives. The library's logarithm is plain
 * Java, so its bits never vary; its derivatives are good to only eight digits, and are not used.
 */
public final class LogGamma {
  /** From here on, the asymptotic series is exact to rounding. */
  private static final double ASYMPTOTIC = 16;

  /** Below this the recurrence would take too long, and derivatives are not a number. */
  private static final double LEAST = -1e5;

  /** B2, B4 and so on. */
  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };

  private LogGamma() {}

  public static double of(double x) {
    if (x > 0) {
      return x == Double.POSITIVE_INFINITY ? x : Gamma.logGamma(x);
    }
    double sine = Math.abs(StrictMath.sin(Math.PI * (x - Math.rint(x))));
    return StrictMath.log(Math.PI / sine) - Gamma.logGamma(1 - x);
  }

  /** The first is the digamma function. */
  public static double derivative(int order, double x) {
    if (x < LEAST) {
      return Double.NaN;
    }
    double sum = 0;
    double far = x;
    for (; far < ASYMPTOTIC; far++) {
      sum += inversePower(far, order);
    }
    double power = inversePower(far, order - 1);
    sum += order == 1 ? -StrictMath.log(far) : power / (order - 1);
    sum += power / far / 2;
    double binomial = 1;
    for (int k = 1; k <= BERNOULLI.length; k++) {
      power /= far * far;
      binomial *=
          (k == 1 ? order : (2.0 * k + order - 3) * (2 * k + order - 2)) / (2.0 * k * (2 * k - 1));
      sum += BERNOULLI[k - 1] * binomial * power;
    }
    for (int n = 1; n < order; n++) {
      sum *= -n;
    }
    return -sum;
  }

  private static double inversePower(double x, int exponent) {
    double power = 1;
    for (int n = 0; n < exponent; n++) {
      power /= x;
    }
    return power;
  }
}
