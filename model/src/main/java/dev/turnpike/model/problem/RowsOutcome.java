package dev.turnpike.model.problem;

import java.util.Arrays;

/**
 * The outcome of {@link Batch.Rows}, packed as the cost and then the rows.
 *
 * @param rows the excess of each constraint row, which is met when at most 0
 */
public record RowsOutcome(double cost, double[] rows) {
  private static final int COST = 0;
  private static final int ROWS = 1;

  /** The score of a packed outcome; the worst if the cost or the violation is not finite. */
  public static Score scoreIn(double[] packed) {
    double violation = 0;
    for (int column = ROWS; column < packed.length; column++) {
      violation = Math.max(violation, packed[column]);
    }
    return Double.isFinite(packed[COST]) && Double.isFinite(violation)
        ? new Score(packed[COST], violation)
        : Score.WORST;
  }

  public static RowsOutcome unpack(double[] packed) {
    return new RowsOutcome(packed[COST], Arrays.copyOfRange(packed, ROWS, packed.length));
  }

  static int width(Space space) {
    return ROWS + space.rows();
  }

  public double[] pack() {
    double[] packed = new double[ROWS + rows.length];
    packed[COST] = cost;
    System.arraycopy(rows, 0, packed, ROWS, rows.length);
    return packed;
  }
}
