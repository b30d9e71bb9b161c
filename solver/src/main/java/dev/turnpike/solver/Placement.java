package dev.turnpike.solver;

import java.util.Locale;

/** What a master sends to its workers. The result is the same either way. */
public enum Placement {
  /** Whichever of the others suits the measured cost of an evaluation. */
  AUTO,
  /** The search runs on the master, and its trial vectors go to the workers. */
  TRIALS,
  /** Stretches of the search itself go to the workers. */
  SEARCH;

  /** The name that users write. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
