package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import java.util.List;
import java.util.OptionalLong;

/**
 * What a job asks of a search by interpolated models.
 *
 * @param parallel the points that may be out at once
 * @param agreement the runs that must reach the best value
 * @param populations whether a rugged objective is to get them
 * @param suspectsNoise whether two evaluations of one point may differ
 * @param earlier the points of a warm start
 */
record Settings(
    Space space,
    Seed seed,
    OptionalLong budget,
    int parallel,
    int agreement,
    boolean populations,
    boolean suspectsNoise,
    List<Sample> earlier) {
  double[] start() {
    return space.box().guess();
  }
}
