package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import java.util.stream.IntStream;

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

  /** Two values of a coordinate are the same within this share of their size, or of its range. */
  private static final double SAME_POINT = 1e-3;

  /** The share of the cost that a point can gain by pressing on the tolerance of a steep row. */
  private static final double PRESSING = 1e-6;

  /** Whether this is the better answer. An inexact end must be clearly better than an exact one. */
  boolean replaces(End other, Box box) {
    return exact == other.exact
        ? answer.beats(other.answer)
        : exact ? standsAgainst(other, box) : !other.standsAgainst(this, box);
  }

  private boolean standsAgainst(End inexact, Box box) {
    double pressing = isNear(inexact, box) ? PRESSING * Math.abs(score().cost()) : 0;
    return answer.isCloseToOrBeats(inexact.answer, noise() + pressing);
  }

  /** The difference in cost that its descent leaves open. */
  double noise() {
    return 10 * precision.uncertainty();
  }

  boolean isNear(End other, Box box) {
    double[] x = answer.point();
    double[] y = other.answer.point();
    return x.length == box.dimension()
        && y.length == x.length
        && IntStream.range(0, x.length)
            .allMatch(
                i ->
                    Math.abs(x[i] - y[i])
                        <= (box.isInteger(i)
                            ? 0
                            : SAME_POINT * Math.min(box.width(i), 1 + Math.abs(y[i]))));
  }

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

  End withoutPlateau() {
    return new End(kind, answer, exact, precision, spread, new int[0]);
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
