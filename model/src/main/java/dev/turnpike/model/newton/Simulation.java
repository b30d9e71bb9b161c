package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.KktSolver;
import dev.turnpike.model.problem.Score;
import org.jspecify.annotations.Nullable;

/** Turns a program's unknowns, which include states, into decisions that stand on their own. */
public interface Simulation {

  /** Decisions, and what the true model makes of them. */
  record Answer(double[] decisions, Score score) {}

  /** The decisions among the unknowns, as they are. */
  double[] decisions(double[] x);

  /**
   * The decisions that follow the path x, corrected in each period by the gains if there are any.
   */
  Answer follow(double[] x, @Nullable KktSolver gains);
}
