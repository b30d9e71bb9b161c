package dev.turnpike.model.math;

import java.util.stream.IntStream;

/**
 * A base to a power, within 2 ulps, with the same bits for one number as for an array.
 *
 * <p>The power is 2^(k/32), from a table, times e^r for a tiny r. The array form does all the
 * arithmetic in loops that the JIT vectorizes, and only the lookup in one that it cannot.
 */
public final class Exponential {
  private static final int STEP_BITS = 5;
  private static final int STEPS = 1 << STEP_BITS;

  /** Adding this rounds to a whole number, which then stands in the sum's low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  private static final int TABLE_SIZE = 1 << 13;
  private static final long MOST_STEPS = 1000L * STEPS;
  private static final double[] OCTAVE =
      IntStream.range(0, STEPS).mapToDouble(j -> StrictMath.pow(2, (double) j / STEPS)).toArray();

  /** From 2^-128 to 2^128; rarer powers take the slow way to the same bits. */
  private static final double[] TABLE = new double[TABLE_SIZE];

  static {
    for (int i = 0; i < TABLE_SIZE; i++) {
      TABLE[i] = power(i - TABLE_SIZE / 2);
    }
  }

  /** e^x. The head of ln 2 is short enough for its product with k to be exact. */
  public static final Exponential NATURAL =
      new Exponential(0x1.62e42feep-1, 0x1.a39ef35793c76p-33, 1);

  /** 2^x, which is exact for a whole x. */
  public static final Exponential BINARY = new Exponential(1, 0, Logarithm.LN_2);

  private final double stepsPerUnit;
  private final double stepHead;
  private final double stepTail;
  private final double lnBase;

  /** The power doubles when x grows by {@code head + tail}. */
  private Exponential(double head, double tail, double lnBase) {
    stepsPerUnit = STEPS / (head + tail);
    stepHead = head / STEPS;
    stepTail = tail / STEPS;
    this.lnBase = lnBase;
  }

  public double of(double x) {
    double steps = x * stepsPerUnit + ROUNDER;
    long k = whole(steps);
    if (k < -MOST_STEPS || k > MOST_STEPS) {
      return extreme(x);
    }
    return scaled(power((int) k), remainder(x, steps, stepHead, stepTail, lnBase));
  }

  /** Sets {@code out} to the powers of {@code factor * x}, for so many. The arrays are distinct. */
  public void of(double factor, double[] x, double[] out, double[] scratch, int count) {
    reduce(factor, x, scratch, out, count);
    boolean allInTable = lookUp(scratch, count);
    combine(scratch, out, count);
    for (int i = 0; !allInTable && i < count; i++) {
      if (!(Math.abs(factor * x[i] * stepsPerUnit) < TABLE_SIZE / 2.0 - 1)) {
        out[i] = of(factor * x[i]);
      }
    }
  }

  private void reduce(double factor, double[] x, double[] steps, double[] remainders, int count) {
    double perUnit = stepsPerUnit;
    double head = stepHead;
    double tail = stepTail;
    double ln = lnBase;
    for (int i = 0; i < count; i++) {
      double value = factor * x[i];
      double rounded = value * perUnit + ROUNDER;
      steps[i] = rounded;
      remainders[i] = remainder(value, rounded, head, tail, ln);
    }
  }

  private static boolean lookUp(double[] steps, int count) {
    long seen = 0;
    for (int i = 0; i < count; i++) {
      long index = whole(steps[i]) + TABLE_SIZE / 2;
      seen |= index;
      steps[i] = TABLE[(int) index & (TABLE.length - 1)];
    }
    return seen >= 0 && seen < TABLE_SIZE;
  }

  private static void combine(double[] powers, double[] remainders, int count) {
    for (int i = 0; i < count; i++) {
      remainders[i] = scaled(powers[i], remainders[i]);
    }
  }

  /** Underflow and failed candidates are common, so they are spared the slow call. */
  private double extreme(double x) {
    if (!(x > -1100)) {
      return Double.isNaN(x) ? x : 0;
    }
    return lnBase == 1 ? StrictMath.exp(x) : StrictMath.pow(2, x);
  }

  private static long whole(double steps) {
    return Double.doubleToRawLongBits(steps) - ROUNDER_BITS;
  }

  private static double power(int k) {
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(OCTAVE[k & (STEPS - 1)]) + ((long) (k >> STEP_BITS) << 52));
  }

  private static double remainder(double x, double steps, double head, double tail, double lnBase) {
    double k = steps - ROUNDER;
    return ((x - k * head) - k * tail) * lnBase;
  }

  private static double scaled(double power, double r) {
    double tail = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720));
    return power + power * (r + r * r * (0.5 + r * (1.0 / 6 + r * tail)));
  }
}
