package dev.turnpike.master.schedule;

/**
 * The scheduler's settings.
 *
 * @param leaseSeconds how long a worker may be silent before its tasks go to others
 * @param tries how many workers one point of an external program may take down before it fails
 */
public record Policy(double leaseSeconds, int tries) {
  public static final Policy DEFAULT = new Policy(15, 3);

  /** For a worker in the same process, which cannot be lost. */
  public static final Policy LOCAL = new Policy(Double.POSITIVE_INFINITY, 1);
}
