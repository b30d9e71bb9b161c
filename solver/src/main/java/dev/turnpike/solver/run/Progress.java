package dev.turnpike.solver.run;

import dev.turnpike.model.problem.Score;

/**
 * How far a run has come.
 *
 * @param objective the best so far, in the model's own sign; NaN while there is none
 */
public record Progress(long evaluations, long failures, double objective, double violation) {
  public static final Progress NONE = new Progress(0, 0, Double.NaN, Double.NaN);

  public boolean feasible() {
    return new Score(objective, violation).feasible();
  }
}
