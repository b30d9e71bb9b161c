package dev.turnpike.master.schedule;

/**
 * The scheduler's settings.
 *
 * @param leaseSeconds how long a worker may be silent before its tasks go to others
 * @param tries how many workers may be lost to one point of an external program before the point
 *     counts as failed
 */
public record SchedulerConfig(double leaseSeconds, int tries) {
  /** A costly task waits so many leases for a silent worker, which may only be cut off. */
  private static final double PATIENCE_LEASES = 4;

  public static final SchedulerConfig DEFAULT = new SchedulerConfig(15, 3);

  /** For a worker in the same process, which cannot be lost. */
  public static final SchedulerConfig LOCAL = new SchedulerConfig(Double.POSITIVE_INFINITY, 1);

  /** How long a worker may be silent before its costly tasks go to others too. */
  public double patienceSeconds() {
    return PATIENCE_LEASES * leaseSeconds;
  }
}
