package dev.turnpike.model.math;

/**
 * ln x within 3 ulps, with the same bits for one number as for an array.
 *
 * <p>With c the value of x rounded to eight bits, ln x is ln c, from a table, plus a short series
 * in (x - c) / (x + c). The array form is split as in {@link Exponential}.
 */
public final class Logarithm {
  public static final double LN_2 = 0x1.62e42fefa39efp-1;

  private static final int TABLE_BITS = 7;
  private static final int TABLE_SIZE = 1 << TABLE_BITS;
  private static final int DROPPED_BITS = 52 - TABLE_BITS;

  /** Veltkamp's factor, which rounds a number to its leading bits by arithmetic alone. */
  private static final double SPLITTER = (1L << DROPPED_BITS) + 1;

  /** Fractions run from 0.75 to 1.5, so that nothing cancels near x = 1. */
  private static final int FIRST_INDEX = leadingBits(0.75);

  private static final int MOST_INDEX = 960 * TABLE_SIZE;
  private static final double[] LOGS = new double[TABLE_SIZE];

  static {
    for (int j = 0; j < TABLE_SIZE; j++) {
      LOGS[j] = StrictMath.log(Double.longBitsToDouble((long) (FIRST_INDEX + j) << DROPPED_BITS));
    }
  }

  private Logarithm() {}

  public static double of(double x) {
    return inBase(x, LN_2, 1);
  }

  /** Fills {@code out} from the first {@code count} of {@code x}. The arrays must be distinct. */
  public static void of(double[] x, double[] out, double[] scratch, int count) {
    inBase(x, out, scratch, count, LN_2, 1);
  }

  /** The logarithm to base 2, which is exact at the powers of two. */
  public static double binary(double x) {
    return inBase(x, 1, 1 / LN_2);
  }

  public static void binary(double[] x, double[] out, double[] scratch, int count) {
    inBase(x, out, scratch, count, 1, 1 / LN_2);
  }

  /** In the base that gives 2 and e these logarithms. */
  private static double inBase(double x, double ofTwo, double ofE) {
    double centre = centre(x);
    int index = index(centre);
    return inRange(index) ? assemble(index, series(x, centre), ofTwo, ofE) : extreme(x) * ofE;
  }

  private static void inBase(
      double[] x, double[] out, double[] scratch, int count, double ofTwo, double ofE) {
    reduce(x, scratch, out, count);
    if (!assembleAll(scratch, out, count, ofTwo, ofE)) {
      for (int i = 0; i < count; i++) {
        if (!inRange(index(scratch[i]))) {
          out[i] = extreme(x[i]) * ofE;
        }
      }
    }
  }

  /** Failed candidates are common, so they are spared the slow call. */
  private static double extreme(double x) {
    return x > 0 ? StrictMath.log(x) : x == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
  }

  private static void reduce(double[] x, double[] centres, double[] series, int count) {
    for (int i = 0; i < count; i++) {
      double value = x[i];
      double centre = centre(value);
      centres[i] = centre;
      series[i] = series(value, centre);
    }
  }

  private static boolean assembleAll(
      double[] centres, double[] out, int count, double ofTwo, double ofE) {
    int outside = 0;
    for (int i = 0; i < count; i++) {
      int index = index(centres[i]);
      outside |= (MOST_INDEX - index) | (MOST_INDEX + index);
      out[i] = assemble(index, out[i], ofTwo, ofE);
    }
    return outside >= 0;
  }

  private static double centre(double x) {
    double spread = x * SPLITTER;
    return spread - (spread - x);
  }

  private static double series(double x, double centre) {
    double s = (x - centre) / (x + centre);
    double square = s * s;
    return s * (2 + square * (2.0 / 3 + square * (2.0 / 5)));
  }

  private static int leadingBits(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> DROPPED_BITS);
  }

  private static int index(double centre) {
    return leadingBits(centre) - FIRST_INDEX;
  }

  private static boolean inRange(int index) {
    return index >= -MOST_INDEX && index <= MOST_INDEX;
  }

  private static double assemble(int index, double series, double ofTwo, double ofE) {
    return (index >> TABLE_BITS) * ofTwo + (LOGS[index & (LOGS.length - 1)] + series) * ofE;
  }
}
