package dev.turnpike.model.problem;

import java.util.BitSet;

/**
 * The shape of a problem.
 *
 * @param rows the constraints, counted in every period in which they apply, and an equality twice
 * @param states those that decisions move
 * @param events the events that decisions can move
 * @param switches the tests and kinks between smooth branches, counted in every period
 * @param criteria the players, or the objectives if there are several
 * @param periods an event fires in a period below this, or never, which is written as this number
 * @param differentiable whether the objective is equations, so that there are derivatives
 * @param residuals if above 0, the cost is a sum of so many squares, and {@link Batch.Normals} can
 *     be answered
 * @param work the operations in one evaluation: a measure of cost that no machine changes
 * @param inCost the decisions, as the box numbers them, that the cost is computed from
 */
public record Space(
    Box box,
    int rows,
    boolean hasEqualities,
    int states,
    int events,
    int switches,
    int criteria,
    int periods,
    boolean differentiable,
    long residuals,
    long work,
    BitSet inCost,
    Coordinates coordinates) {
  /**
   * Of a problem whose points are no decisions in a box, and which answers {@link Batch.Slabs}
   * alone.
   */
  public static Space ofSlabs(long work) {
    return new Space(
        new Box(new double[0], new double[0], new int[0], new double[0], false),
        0,
        false,
        0,
        0,
        0,
        0,
        1,
        false,
        0,
        work,
        new BitSet(),
        Coordinates.PLAIN);
  }

  public boolean hasForecasts() {
    return coordinates.forecasts().length > 0;
  }

  /** The same problem over another box, such as that of some of its coordinates. */
  public Space over(Box other, Coordinates own) {
    return new Space(
        other,
        rows,
        hasEqualities,
        states,
        events,
        switches,
        criteria,
        periods,
        differentiable,
        0,
        work,
        inCost,
        own);
  }
}
