package dev.turnpike.common.task;

/**
 * The time and the evaluation counts of a task.
 *
 * @param seconds from its start on the worker to its end
 * @param evaluationSeconds the time spent evaluating, summed over threads
 * @param timeouts the failures in which an external program ran out of time
 * @param complaint the first thing that went wrong with an external program, or nothing
 */
public record Tally(
    double seconds,
    double evaluationSeconds,
    long evaluations,
    long failures,
    long timeouts,
    String complaint) {
  public static final Tally NONE = new Tally(0, 0, 0, 0, 0, "");

  /** How the complaint about a program that ran out of time goes on after its name. */
  public static final String LATE = "did not answer within";

  public Tally plus(Tally other) {
    return new Tally(
        seconds + other.seconds,
        evaluationSeconds + other.evaluationSeconds,
        evaluations + other.evaluations,
        failures + other.failures,
        timeouts + other.timeouts,
        complaint.isEmpty() ? other.complaint : complaint);
  }

  public Tally lasting(double wholeSeconds) {
    return new Tally(wholeSeconds, evaluationSeconds, evaluations, failures, timeouts, complaint);
  }
}
