package dev.turnpike.model.problem;

/**
 * The shape of a problem.
 *
 * @param rows the constraints, counted in every period in which they apply, and an equality twice
 * @param states those that decisions move
 * @param events the events that decisions can move
 * @param periods an event fires in a period below this, or never, which is written as this number
 * @param differentiable whether the objective is equations, so that there are derivatives
 * @param residuals if above 0, the cost is a sum of so many squares, and {@link Batch.Normals} can
 *     be answered
 * @param work the operations in one evaluation: a measure of cost that no machine changes
 */
public record Space(
    Box box,
    int rows,
    boolean hasEqualities,
    int states,
    int events,
    int periods,
    boolean differentiable,
    long residuals,
    long work,
    Coordinates coordinates) {
  public boolean hasForecasts() {
    return coordinates.forecasts().length > 0;
  }
}
