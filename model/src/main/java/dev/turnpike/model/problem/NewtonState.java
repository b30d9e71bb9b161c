package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.List;

/**
 * Where Newton's method stands between two steps, as numbers that can be saved or sent. After a
 * short header come the decisions, and then the iterate, which only the method reads.
 */
public record NewtonState(double[] packed) {
  public static final NewtonState NONE = new NewtonState(new double[0]);

  private static final int HEADER = 7;

  /** How a descent stands. */
  public enum Status {
    RUNNING,
    /** The first-order conditions hold, and the true model agrees. */
    OPTIMAL,
    /** It has ended short of that. */
    STALLED,
    /** It has ended at a local minimum of the largest excess, which is above 0. */
    INFEASIBLE,
    /** The model is not defined at the start. */
    UNDEFINED
  }

  /**
   * What a search needs to know.
   *
   * @param score of the decisions on the true model, once the descent has ended
   * @param floor a cost below which this descent will hardly end: infinite if it will hardly meet
   *     the constraints, and NaN if nothing is known
   * @param uncertainty the cost that rounding, and the tolerance on constraints, can hide
   * @param stationarity the scaled error in the first-order conditions, once they hold
   */
  public record Header(
      Status status, Score score, double floor, double uncertainty, double stationarity) {
    /** Of a descent that has not met the first-order conditions. */
    public Header(Status status, Score score, double floor) {
      this(status, score, floor, 0, Double.NaN);
    }
  }

  /** With room after the decisions for so many numbers of the iterate. */
  public static NewtonState of(Header header, double[] decisions, int room) {
    double[] packed = new double[HEADER + decisions.length + room];
    packed[0] = List.of(Status.values()).indexOf(header.status());
    packed[1] = header.score().cost();
    packed[2] = header.score().violation();
    packed[3] = header.floor();
    packed[4] = header.uncertainty();
    packed[5] = header.stationarity();
    packed[6] = decisions.length;
    System.arraycopy(decisions, 0, packed, HEADER, decisions.length);
    return new NewtonState(packed);
  }

  public static NewtonState undefined(double[] decisions) {
    return of(new Header(Status.UNDEFINED, Score.WORST, Double.NaN), decisions, 0);
  }

  public Header header() {
    return new Header(
        Status.values()[(int) packed[0]],
        new Score(packed[1], packed[2]),
        packed[3],
        packed[4],
        packed[5]);
  }

  public double[] decisions() {
    return Arrays.copyOfRange(packed, HEADER, iterateStart());
  }

  /** Where the iterate begins in the packed numbers. */
  public int iterateStart() {
    return HEADER + (int) packed[6];
  }

  /** Whether there is an iterate to go on from, or to start a like problem from. */
  public boolean hasIterate() {
    return packed.length > 0 && packed.length > iterateStart();
  }
}
