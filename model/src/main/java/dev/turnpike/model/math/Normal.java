package dev.turnpike.model.math;

import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfcx;

/**
 * The standard normal distribution, accurate far into the tails. The library is called only in the
 * ranges where it is plain arithmetic: elsewhere it uses {@code Math.exp}, whose bits may vary.
 */
public final class Normal {
  /** The slope of {@link #erf} at 0. */
  public static final double ERF_SLOPE = 2 / Math.sqrt(Math.PI);

  private static final double ROOT_HALF = Math.sqrt(0.5);
  private static final double PEAK_DENSITY = 1 / Math.sqrt(2 * Math.PI);

  private Normal() {}

  public static double density(double x) {
    return PEAK_DENSITY * Exponential.NATURAL.of(-0.5 * x * x);
  }

  public static double cdf(double x) {
    if (isCentral(x)) {
      return 0.5 + 0.5 * Erf.value(x * ROOT_HALF);
    }
    double tail = scaledTail(x) * Exponential.NATURAL.of(-0.5 * x * x);
    return x < 0 ? tail : 1 - tail;
  }

  /** The error function. */
  public static double erf(double x) {
    return Math.abs(x) < 0.5
        ? Erf.value(x)
        : Math.copySign(1 - Erfcx.value(Math.abs(x)) * Exponential.NATURAL.of(-x * x), x);
  }

  public static double logCdf(double x) {
    if (isCentral(x)) {
      return Logarithm.NATURAL.of(cdf(x));
    }
    return x < 0 ? Logarithm.NATURAL.of(scaledTail(x)) - 0.5 * x * x : StrictMath.log1p(-cdf(-x));
  }

  /** The derivative of {@link #logCdf}: the inverse Mills ratio. */
  public static double logCdfSlope(double x) {
    return x > 0 || isCentral(x) ? density(x) / cdf(x) : PEAK_DENSITY / scaledTail(x);
  }

  private static boolean isCentral(double x) {
    return Math.abs(x * ROOT_HALF) < 0.5;
  }

  /** The probability beyond |x|, times e^(x^2 / 2). */
  private static double scaledTail(double x) {
    return 0.5 * Erfcx.value(Math.abs(x * ROOT_HALF));
  }
}
