package dev.turnpike.solver.search;

import java.util.Locale;

/** The rule that ended a search. Saved states hold the names. */
public enum Stop {
  NONE,
  CONVERGED,
  /** Independent runs reached the same optimum. */
  AGREEMENT,
  /** No further progress, though the convergence test was not met. */
  STALLED,
  ITERATIONS,
  GENERATIONS,
  /** The forecasts never came true, or a reduced system's optima never drew together. */
  DIVERGED,
  /** The most restarts were made without agreement. */
  RESTARTS,
  /** Every point failed. */
  FAILURES,
  /** At some state of a recursive model, no control is feasible. */
  INFEASIBLE,

  /** The bounds leave nothing to choose. */
  FIXED,
  EVALUATIONS,
  SECONDS,
  TARGET,
  CANCELLED,
  /** A task could not be done. */
  ERROR;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the job, rather than the method, ended the search. */
  public boolean isImposed() {
    return this == EVALUATIONS
        || this == SECONDS
        || this == TARGET
        || this == CANCELLED
        || this == ERROR;
  }
}
