package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;

/**
 * How a descent starts, and when it may stop early.
 *
 * @param barrier the first barrier parameter. A large one first draws the point towards the middle
 *     of the feasible set, which is robust; a small one keeps it in its own valley.
 * @param constantStates whether the states start at their first values throughout, rather than
 *     where the decisions take them. That keeps an unstable system from falling over.
 * @param rival a cost found elsewhere; a descent that clearly cannot beat it gives up
 */
public record Goal(int iterations, double barrier, boolean constantStates, double rival) {
  public static final int ITERATIONS = 1000;

  /** From a point that says little about the answer. */
  public static final Goal FROM_AFAR = new Goal(ITERATIONS, 0.1, false, Double.POSITIVE_INFINITY);

  /** To the optimum nearest to the point. */
  public static final Goal NEARBY = new Goal(ITERATIONS, 1e-4, false, Double.POSITIVE_INFINITY);

  public Goal within(int mostIterations) {
    return new Goal(mostIterations, barrier, constantStates, rival);
  }

  public Goal withConstantStates() {
    return new Goal(iterations, barrier, true, rival);
  }

  /** Whether the start is only a hint, which need not even be defined. */
  boolean isFromAfar() {
    return barrier >= FROM_AFAR.barrier;
  }

  public Goal against(Score score) {
    return new Goal(
        iterations,
        barrier,
        constantStates,
        score.feasible() ? score.cost() : Double.POSITIVE_INFINITY);
  }

  Goal keep(Archive archive) {
    return new Goal(
        archive.keep(iterations),
        archive.keep(barrier),
        archive.keep(constantStates),
        archive.keep(rival));
  }
}
