package dev.turnpike.master.schedule;

import dev.turnpike.solver.run.Study;

/** The cost of an evaluation, as estimated from the model before any has been timed. */
public final class CostEstimate {
  private static final double SECONDS_PER_OPERATION = 1e-9;

  private CostEstimate() {}

  public static double secondsPerPoint(Study study) {
    return study.problem().space().work() * SECONDS_PER_OPERATION;
  }
}
