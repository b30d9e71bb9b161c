package dev.turnpike.model.math;

import java.util.stream.IntStream;

/**
 * A logarithm within 3 ulps, with the same bits for one number as for an array.
 *
 * <p>With c the value of x rounded to eight bits, it is that of c, from a table, plus a short
 * series in (x - c) / (x + c). The array form is split as in {@link Exponential}.
 */
public final class Logarithm {
  public static final double LN_2 = 0x1.62e42fefa39efp-1;
  public static final double LN_10 = 2.302585092994046;

  private static final int STEP_BITS = 7;
  private static final int STEPS = 1 << STEP_BITS;
  private static final int DROPPED_BITS = 52 - STEP_BITS;

  /** Veltkamp's factor, which rounds a number to its leading bits by arithmetic alone. */
  private static final double SPLITTER = (1L << DROPPED_BITS) + 1;

  /** An octave runs from 0.75 to 1.5, so that nothing cancels near x = 1. */
  private static final int ORIGIN = leadingBits(0.75);

  private static final int TABLE_SIZE = 1 << 13;
  private static final int MOST_STEPS = 960 * STEPS;
  private static final double[] OCTAVE =
      IntStream.range(0, STEPS)
          .mapToDouble(
              j -> StrictMath.log(Double.longBitsToDouble((long) (ORIGIN + j) << DROPPED_BITS)))
          .toArray();

  public static final Logarithm NATURAL = new Logarithm(LN_2, 1);

  /** To base 2, which is exact at the powers of two. */
  public static final Logarithm BINARY = new Logarithm(1, 1 / LN_2);

  private final double ofTwo;
  private final double ofE;

  /** From about 2^-32 to 2^32; rarer numbers take the slow way to the same bits. */
  private final double[] table = new double[TABLE_SIZE];

  private Logarithm(double ofTwo, double ofE) {
    this.ofTwo = ofTwo;
    this.ofE = ofE;
    for (int i = 0; i < TABLE_SIZE; i++) {
      table[i] = ofCentre(i - TABLE_SIZE / 2);
    }
  }

  public double of(double x) {
    double centre = centre(x);
    int k = steps(centre);
    if (k < -MOST_STEPS || k > MOST_STEPS) {
      // Failed candidates are common, so they are spared the slow call.
      return x > 0 ? StrictMath.log(x) * ofE : x == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
    }
    return corrected(ofCentre(k), (x - centre) / (x + centre), ofE);
  }

  /** Sets {@code out} to the logarithms of so many of {@code x}. The arrays are distinct. */
  public void of(double[] x, double[] out, double[] scratch, int count) {
    reduce(x, scratch, out, count);
    boolean allInTable = lookUp(table, scratch, count);
    combine(scratch, out, ofE, count);
    for (int i = 0; !allInTable && i < count; i++) {
      if (!(x[i] > 0x1p-32 && x[i] < 0x1p31)) {
        out[i] = of(x[i]);
      }
    }
  }

  private static void reduce(double[] x, double[] centres, double[] ratios, int count) {
    for (int i = 0; i < count; i++) {
      double value = x[i];
      double centre = centre(value);
      centres[i] = centre;
      ratios[i] = (value - centre) / (value + centre);
    }
  }

  private static boolean lookUp(double[] table, double[] centres, int count) {
    int seen = 0;
    for (int i = 0; i < count; i++) {
      int index = steps(centres[i]) + TABLE_SIZE / 2;
      seen |= index;
      centres[i] = table[index & (table.length - 1)];
    }
    return seen >= 0 && seen < TABLE_SIZE;
  }

  private static void combine(double[] logarithms, double[] ratios, double ofE, int count) {
    for (int i = 0; i < count; i++) {
      ratios[i] = corrected(logarithms[i], ratios[i], ofE);
    }
  }

  private double ofCentre(int k) {
    return (k >> STEP_BITS) * ofTwo + OCTAVE[k & (STEPS - 1)] * ofE;
  }

  private static double centre(double x) {
    double spread = x * SPLITTER;
    return spread - (spread - x);
  }

  private static int steps(double centre) {
    return leadingBits(centre) - ORIGIN;
  }

  private static int leadingBits(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> DROPPED_BITS);
  }

  private static double corrected(double ofCentre, double ratio, double ofE) {
    double square = ratio * ratio;
    return ofCentre + ratio * (2 * ofE + square * (2.0 / 3 * ofE + square * (2.0 / 5 * ofE)));
  }
}
