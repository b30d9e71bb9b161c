package dev.turnpike.model.math;

/** x^y: exact to rounding for a whole y, and otherwise e^(y ln x). */
public final class Power {
  private Power() {}

  public static double of(double x, double y) {
    return isWhole(y) ? StrictMath.pow(x, y) : Exponential.NATURAL.of(y * Logarithm.NATURAL.of(x));
  }

  public static boolean isWhole(double y) {
    return y == Math.rint(y);
  }

  /** The derivative in x, given the power itself. */
  public static double slopeInBase(double x, double y, double power) {
    if (power != 0 && x != 0) {
      return y * power / x;
    }
    return y == 0 ? 0 : y * of(x, y - 1);
  }

  /** The derivative in y, given the power itself. */
  public static double slopeInExponent(double x, double power) {
    return power == 0 ? 0 : power * Logarithm.NATURAL.of(x);
  }
}
