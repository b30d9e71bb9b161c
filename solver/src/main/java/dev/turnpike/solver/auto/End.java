package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;

/**
 * Where a run ended, and what it learnt of that place.
 *
 * @param exact whether a descent met the first-order conditions there, or every point was scored
 * @param spread how far costs differed early in its population; 0 if it had none
 * @param flat a coordinate of each decision along which the answer lies on a plateau
 */
record End(
    Kind kind, Candidate answer, boolean exact, Precision precision, double spread, int[] flat) {
  static final End NONE = new End(Kind.GUESS, Candidate.NONE, false, Precision.NONE, 0, new int[0]);

  Score score() {
    return answer.score();
  }

  boolean hasOverflowed() {
    return score().hasOverflowed();
  }

  /** Whether another run's ending here would mean anything. */
  boolean isSound() {
    return flat.length == 0 && !hasOverflowed();
  }

  End withoutPoint() {
    return new End(kind, new Candidate(new double[0], score()), exact, precision, spread, flat);
  }

  End keep(Archive archive) {
    return new End(
        archive.keep(kind),
        archive.keep(answer),
        archive.keep(exact),
        precision.keep(archive),
        archive.keep(spread),
        archive.keep(flat));
  }
}
