package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The outcome of {@link Batch.Scores}, packed as the cost, the violation and the extras.
 *
 * @param extras the period of each event, and then the forecast error if the model has forecasts,
 *     or the cost of each criterion if it has those
 */
public record ScoresOutcome(Score score, double[] extras) {
  private static final int COST = 0;
  private static final int VIOLATION = 1;
  private static final int EXTRAS = 2;

  /** The score alone, for loops that need no more of a packed outcome. */
  public static Score scoreIn(double[] packed) {
    return new Score(packed[COST], packed[VIOLATION]);
  }

  public static ScoresOutcome unpack(double[] packed) {
    return new ScoresOutcome(scoreIn(packed), Arrays.copyOfRange(packed, EXTRAS, packed.length));
  }

  static int width(Space space) {
    return EXTRAS + space.events() + (space.hasForecasts() ? 1 : 0) + space.criteria();
  }

  public double[] pack() {
    double[] packed = new double[EXTRAS + extras.length];
    packed[COST] = score.cost();
    packed[VIOLATION] = score.violation();
    System.arraycopy(extras, 0, packed, EXTRAS, extras.length);
    return packed;
  }

  /** The period in which each event fires. */
  public int[] eventPeriods(Space space) {
    return IntStream.range(0, space.events()).map(event -> (int) extras[event]).toArray();
  }

  /** The Euclidean distance of the forecasts from what comes about. The model must have some. */
  public double forecastError() {
    return extras[extras.length - 1];
  }

  /** The cost of each player, or of each of several objectives. */
  public double[] criteria(Space space) {
    return Arrays.copyOfRange(extras, space.events(), space.events() + space.criteria());
  }
}
