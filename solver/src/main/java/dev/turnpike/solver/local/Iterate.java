package dev.turnpike.solver.local;

import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import java.util.stream.IntStream;

/**
 * A point of a descent.
 *
 * @param values the cost, then every constraint row
 * @param weights likewise, in the Lagrangian: 1 for the cost, or 0 while only feasibility is
 *     sought, and then the multipliers
 */
record Iterate(double[] point, double[] values, double[] weights) {
  Score score() {
    return RowsOutcome.scoreIn(values);
  }

  Candidate candidate() {
    return new Candidate(point, score());
  }

  boolean isRestoring() {
    return weights[0] == 0;
  }

  /** The same point, now minimizing the cost, with no multipliers yet. */
  Iterate optimizing() {
    double[] fresh = new double[values.length];
    fresh[0] = 1;
    return new Iterate(point, values, fresh);
  }

  /** The same point, now minimizing the largest excess. */
  Iterate restoring() {
    double[] fresh = new double[values.length];
    fresh[
            IntStream.range(1, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow()] =
        1;
    return new Iterate(point, values, fresh);
  }

  /** The last iterate is the most exact, so it stands unless an earlier one was truly better. */
  Candidate unlessBeatenBy(Candidate earlier) {
    return earlier.score().beats(new Score(score().cost() - uncertainty(), score().violation()))
        ? earlier
        : candidate();
  }

  /** The cost that rounding, and the tolerance on constraints, can hide. */
  double uncertainty() {
    double multipliers = 0;
    for (int column = 1; column < weights.length; column++) {
      multipliers += weights[column];
    }
    return 64 * Math.ulp(values[0]) + 2 * Score.TOLERANCE * multipliers;
  }

  Iterate keep(Archive archive) {
    return new Iterate(archive.keep(point), archive.keep(values), archive.keep(weights));
  }
}
