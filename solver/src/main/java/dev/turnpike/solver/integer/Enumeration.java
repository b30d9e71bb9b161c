package dev.turnpike.solver.integer;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores every point of a box that has only integers. */
public final class Enumeration implements Bounding {
  private static final int BATCH = 1024;

  private final Box box;
  private final long count;
  private long scored;
  private Candidate best = Candidate.NONE;
  private double @Nullable [][] asked;

  public Enumeration(Box box) {
    this.box = box;
    count = (long) points(box);
  }

  /** How many points a box has; infinite if any coordinate is real. */
  public static double points(Box box) {
    return box.integers().length < box.dimension()
        ? Double.POSITIVE_INFINITY
        : IntStream.range(0, box.dimension())
            .mapToDouble(i -> box.width(i) + 1)
            .reduce(1, (a, b) -> a * b);
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(nextPoints());
  }

  private double[][] nextPoints() {
    if (asked == null) {
      double[][] points = new double[(int) Math.min(BATCH, count - scored)][];
      points[0] = pointAt(scored);
      for (int k = 1; k < points.length; k++) {
        points[k] = after(points[k - 1]);
      }
      asked = points;
    }
    return asked;
  }

  private double[] pointAt(long number) {
    double[] point = box.lower().clone();
    long rest = number;
    for (int i = 0; i < point.length; i++) {
      long values = (long) box.width(i) + 1;
      point[i] += (double) (rest % values);
      rest /= values;
    }
    return point;
  }

  private double[] after(double[] earlier) {
    double[] point = earlier.clone();
    for (int i = 0; ++point[i] > box.upper()[i]; i++) {
      point[i] = box.lower()[i];
    }
    return point;
  }

  @Override
  public void tell(double[][] outcomes) {
    double[][] points = nextPoints();
    for (int k = 0; k < outcomes.length; k++) {
      Score score = ScoresOutcome.scoreIn(outcomes[k]);
      if (score.beats(best.score())) {
        best = new Candidate(points[k], score);
      }
    }
    scored += outcomes.length;
    asked = null;
  }

  @Override
  public double lowerBound() {
    return !finished()
        ? Double.NEGATIVE_INFINITY
        : best.score().feasible() ? best.score().cost() : Double.POSITIVE_INFINITY;
  }

  @Override
  public Stop stop() {
    return scored < count ? Stop.NONE : Stop.CONVERGED;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    scored = archive.keep(scored);
    best = archive.keep(best);
    asked = archive.loading() ? null : asked;
  }
}
