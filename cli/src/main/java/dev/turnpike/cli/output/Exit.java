package dev.turnpike.cli.output;

import dev.turnpike.solver.Status;

/** Exit statuses. */
public final class Exit {
  public static final int SOLVED = 0;

  /** Failed, cancelled, or no feasible point. */
  public static final int UNSOLVED = 1;

  public static final int BAD_INPUT = 2;

  private Exit() {}

  public static int of(Status status) {
    return status == Status.SUCCEEDED ? SOLVED : UNSOLVED;
  }
}
