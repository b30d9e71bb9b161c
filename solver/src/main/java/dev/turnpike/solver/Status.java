package dev.turnpike.solver;

import java.util.Locale;

/** Where a job stands. */
public enum Status {
  QUEUED,
  RUNNING,
  SUCCEEDED,
  /** No point that was found meets the constraints. */
  INFEASIBLE,
  FAILED,
  CANCELLED;

  public boolean ended() {
    return this != QUEUED && this != RUNNING;
  }

  /** The name that users read. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
