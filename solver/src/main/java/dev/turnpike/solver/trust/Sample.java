package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A point that has been evaluated.
 *
 * @param rows the excess over each constraint, the model's and then the program's
 * @param residuals whose squares add up to the cost; none if it is given whole
 */
public record Sample(double[] point, Score score, double[] rows, double[] residuals) {
  static final Sample NONE = new Sample(new double[0], Score.WORST, new double[0], new double[0]);

  /**
   * Two evaluations of one point that differ by no more than this share differ by rounding alone.
   */
  private static final double ROUNDING = 1e-12;

  public static Sample of(double[] point, Response response) {
    // A sum of squares that is maximized is like any other cost.
    return new Sample(
        point,
        response.score(),
        DoubleStream.concat(
                DoubleStream.of(response.rows()), DoubleStream.of(response.constraints()))
            .toArray(),
        response.score().cost() >= 0 ? response.residuals() : new double[0]);
  }

  Candidate candidate() {
    return new Candidate(point, score);
  }

  Sample orBetter(Sample other) {
    return other.score.beats(score) || point.length == 0 ? other : this;
  }

  /** Whether both have the same functions, so that one model can take them. */
  boolean isLike(Sample other) {
    return !score.failed()
        && rows.length == other.rows.length
        && residuals.length == other.residuals.length;
  }

  /** Whether another evaluation of the same point gave other numbers. A failure says nothing. */
  public boolean differsFrom(Sample other) {
    return !score.failed()
        && !other.score.failed()
        && (differ(score.cost(), other.score.cost())
            || IntStream.range(0, Math.min(rows.length, other.rows.length))
                .anyMatch(j -> differ(rows[j], other.rows[j])));
  }

  private static boolean differ(double a, double b) {
    return Math.abs(a - b) > ROUNDING * (Math.abs(a) + Math.abs(b));
  }

  Sample keep(Archive archive) {
    return new Sample(
        archive.keep(point), archive.keep(score), archive.keep(rows), archive.keep(residuals));
  }
}
