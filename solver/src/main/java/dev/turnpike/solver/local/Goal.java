package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;

/**
 * When a descent may stop early.
 *
 * @param rival a cost found elsewhere; a descent that clearly cannot beat it gives up
 * @param feasibleOnly whether to stop at the first point that meets the constraints
 */
public record Goal(int iterations, double rival, boolean feasibleOnly) {
  public static final int ITERATIONS = 1000;

  public static Goal optimum(int iterations) {
    return new Goal(iterations, Double.POSITIVE_INFINITY, false);
  }

  Goal against(Score score) {
    return new Goal(
        iterations, score.feasible() ? score.cost() : Double.POSITIVE_INFINITY, feasibleOnly);
  }

  Goal keep(Archive archive) {
    return new Goal(archive.keep(iterations), archive.keep(rival), archive.keep(feasibleOnly));
  }
}
