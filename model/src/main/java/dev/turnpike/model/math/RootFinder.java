package dev.turnpike.model.math;

/**
 * Newton's method, kept inside a bracket, for one lane after another. Each lane's steps depend on
 * that lane alone, so its root has the same bits in any batch.
 */
public final class RootFinder {
  public static final int MOST_STEPS = 200;

  /** The graph takes one more Newton step from the answer, which squares this. */
  private static final double TOLERANCE = 1e-9;

  /** For each lane, the ends at which the residual is negative and positive. */
  private final double[] negative;

  private final double[] positive;
  private final double[] lastStep;
  private final boolean[] done;

  public RootFinder(int lanes) {
    negative = new double[lanes];
    positive = new double[lanes];
    lastStep = new double[lanes];
    done = new boolean[lanes];
  }

  /** The first point to try; with no change of sign, the better end, which is then final. */
  public double start(int lane, double lower, double upper, double atLower, double atUpper) {
    done[lane] = !((atLower < 0 && atUpper > 0) || (atLower > 0 && atUpper < 0));
    if (done[lane]) {
      return Double.isNaN(atLower) || Double.isNaN(atUpper)
          ? Double.NaN
          : Math.abs(atLower) <= Math.abs(atUpper) ? lower : upper;
    }
    negative[lane] = atLower < 0 ? lower : upper;
    positive[lane] = atLower < 0 ? upper : lower;
    lastStep[lane] = upper - lower;
    double secant = lower + (upper - lower) * (atLower / (atLower - atUpper));
    return secant > lower && secant < upper ? secant : middle(lane);
  }

  public boolean isDone(int lane) {
    return done[lane];
  }

  /** The next point, given the residual and its slope at this one. */
  public double step(int lane, double x, double residual, double slope) {
    if (residual == 0 || Double.isNaN(residual)) {
      done[lane] = true;
      return residual == 0 ? x : Double.NaN;
    }
    (residual < 0 ? negative : positive)[lane] = x;
    double newton = x - residual / slope;
    double low = Math.min(negative[lane], positive[lane]);
    double high = Math.max(negative[lane], positive[lane]);
    boolean trusted =
        newton >= low
            && newton <= high
            && Double.isFinite(slope)
            && Math.abs(newton - x) <= 0.75 * Math.abs(lastStep[lane]);
    double next = trusted ? newton : middle(lane);
    lastStep[lane] = trusted ? next - x : high - low;
    done[lane] =
        trusted ? Math.abs(next - x) <= TOLERANCE * Math.abs(next) : next == low || next == high;
    return next;
  }

  /** The geometric mean where the ends differ by orders of magnitude. */
  private double middle(int lane) {
    double a = negative[lane];
    double b = positive[lane];
    return a * b > 0 ? Math.copySign(Math.sqrt(a * b), a) : a + (b - a) / 2;
  }
}
