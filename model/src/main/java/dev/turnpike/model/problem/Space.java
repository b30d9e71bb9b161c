package dev.turnpike.model.problem;

import java.util.stream.IntStream;

/**
 * The shape of a problem.
 *
 * @param opposites an entry for each constraint row of a smooth branch, which is met when at most
 *     0. An equality is two rows, each of which names the other here.
 * @param events the events that decisions can move
 * @param periods an event fires in a period below this, or never, which is written as this number
 * @param differentiable whether {@link Batch.Rows} and {@link Batch.Slopes} can be answered
 * @param residuals if above 0, the cost is a sum of so many squares, and {@link Batch.Normals} can
 *     be answered
 * @param work the operations in one evaluation: a measure of cost that no machine changes
 */
public record Space(
    Box box,
    int[] opposites,
    int events,
    int periods,
    boolean differentiable,
    long residuals,
    long work,
    Coordinates coordinates) {
  public static final int NO_OPPOSITE = -1;

  /** The same problem in a smaller box. */
  public Space within(Box smaller) {
    return new Space(
        smaller, opposites, events, periods, differentiable, residuals, work, coordinates);
  }

  public int rows() {
    return opposites.length;
  }

  public boolean hasForecasts() {
    return coordinates.forecasts().length > 0;
  }

  public boolean hasEqualities() {
    return IntStream.of(opposites).anyMatch(row -> row != NO_OPPOSITE);
  }
}
