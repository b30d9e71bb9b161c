package dev.turnpike.model.math;

/**
 * e^x within 2 ulps, with the same bits for one number as for an array.
 *
 * <p>With k the nearest whole number to 128 x / ln 2, e^x is 2^(k/128) e^r for a tiny r. The array
 * form does the arithmetic in loops that the JIT vectorizes, and the table lookup in another.
 */
public final class Exponential {
  private static final int TABLE_BITS = 7;
  private static final int TABLE_SIZE = 1 << TABLE_BITS;
  private static final double STEPS_PER_UNIT = TABLE_SIZE / Logarithm.LN_2;

  /** ln 2 / 128 in two parts; the first is short enough for its product with k to be exact. */
  private static final double STEP_HEAD = 0x1.62e42feep-1 / TABLE_SIZE;

  private static final double STEP_TAIL = 0x1.a39ef35793c76p-33 / TABLE_SIZE;

  /** Adding this rounds to a whole number, which then stands in the sum's low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  private static final long MOST_STEPS = 1000L * TABLE_SIZE;

  /** The bits of 2^(j/128), less the part of k that {@link #assemble} shifts into the fraction. */
  private static final long[] POWERS = new long[TABLE_SIZE];

  static {
    for (int j = 0; j < TABLE_SIZE; j++) {
      double power = StrictMath.pow(2, (double) j / TABLE_SIZE);
      POWERS[j] = Double.doubleToRawLongBits(power) - ((long) j << (52 - TABLE_BITS));
    }
  }

  private Exponential() {}

  public static double of(double x) {
    double steps = steps(x);
    long k = whole(steps);
    return inRange(k) ? assemble(k, expm1(remainder(x, steps))) : StrictMath.exp(x);
  }

  /** Fills {@code out} from the first {@code count} of {@code x}. The arrays must be distinct. */
  public static void of(double[] x, double[] out, double[] scratch, int count) {
    reduce(x, scratch, out, count);
    for (int i = 0; i < count; i++) {
      out[i] = expm1(out[i]);
    }
    if (!assembleAll(scratch, out, count)) {
      for (int i = 0; i < count; i++) {
        if (!inRange(whole(scratch[i]))) {
          out[i] = StrictMath.exp(x[i]);
        }
      }
    }
  }

  private static void reduce(double[] x, double[] steps, double[] remainders, int count) {
    for (int i = 0; i < count; i++) {
      double value = x[i];
      double rounded = steps(value);
      steps[i] = rounded;
      remainders[i] = remainder(value, rounded);
    }
  }

  /** Returns whether all were in range. Free of calls and branches, so that it unrolls well. */
  private static boolean assembleAll(double[] steps, double[] out, int count) {
    long outside = 0;
    for (int i = 0; i < count; i++) {
      long k = whole(steps[i]);
      outside |= (MOST_STEPS - k) | (MOST_STEPS + k);
      out[i] = assemble(k, out[i]);
    }
    return outside >= 0;
  }

  private static double steps(double x) {
    return x * STEPS_PER_UNIT + ROUNDER;
  }

  private static long whole(double steps) {
    return Double.doubleToRawLongBits(steps) - ROUNDER_BITS;
  }

  private static boolean inRange(long k) {
    return k >= -MOST_STEPS && k <= MOST_STEPS;
  }

  private static double remainder(double x, double steps) {
    double k = steps - ROUNDER;
    return (x - k * STEP_HEAD) - k * STEP_TAIL;
  }

  private static double expm1(double r) {
    return r + r * r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120))));
  }

  private static double assemble(long k, double expm1) {
    double power =
        Double.longBitsToDouble(POWERS[(int) k & (POWERS.length - 1)] + (k << (52 - TABLE_BITS)));
    return power + power * expm1;
  }
}
