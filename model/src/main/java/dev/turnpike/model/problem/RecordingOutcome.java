package dev.turnpike.model.problem;

import java.util.Arrays;

/**
 * The outcome of {@link Batch.Recordings}, packed as the cost, the violation, the rows and the
 * recording.
 *
 * @param rows the excess of each constraint row
 * @param recording the paths that {@link Batch.Replay} needs, one after another
 */
public record RecordingOutcome(Score score, double[] rows, double[] recording) {
  private static final int COST = 0;
  private static final int VIOLATION = 1;
  private static final int ROWS = 2;

  static Score scoreIn(double[] packed) {
    return new Score(packed[COST], packed[VIOLATION]);
  }

  static RecordingOutcome unpack(double[] packed, int length) {
    int start = packed.length - length;
    return new RecordingOutcome(
        scoreIn(packed),
        Arrays.copyOfRange(packed, ROWS, start),
        Arrays.copyOfRange(packed, start, packed.length));
  }

  static int width(Space space, int length) {
    return ROWS + space.rows() + length;
  }

  double[] pack() {
    double[] packed = new double[ROWS + rows.length + recording.length];
    packed[COST] = score.cost();
    packed[VIOLATION] = score.violation();
    System.arraycopy(rows, 0, packed, ROWS, rows.length);
    System.arraycopy(recording, 0, packed, ROWS + rows.length, recording.length);
    return packed;
  }
}
