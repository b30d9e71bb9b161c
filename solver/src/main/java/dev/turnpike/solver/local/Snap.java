package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Moves the coordinates that are near a bound onto it, as far out as that costs nothing. */
final class Snap implements Search {
  private static final double[] DISTANCES = {
    1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10, 1e-12
  };

  private final Space space;
  private int[] held;
  private Candidate best;
  private boolean done;

  /** {@code held} are the periods at which the point's events fire, and must go on firing. */
  Snap(Space space, Candidate from, int[] held) {
    this.space = space;
    this.held = held;
    best = from;
    done = from.score().failed() || points().length == 0;
  }

  private double[][] points() {
    List<double[]> points = new ArrayList<>();
    double[] last = best.point();
    for (double distance : DISTANCES) {
      double[] snapped = space.box().snapped(best.point(), distance);
      if (!Arrays.equals(snapped, last) && !Arrays.equals(snapped, best.point())) {
        points.add(snapped);
        last = snapped;
      }
    }
    return points.toArray(double[][]::new);
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(points());
  }

  @Override
  public void tell(double[][] outcomes) {
    double[][] points = points();
    for (int k = 0; k < points.length && !done; k++) {
      ScoresOutcome outcome = ScoresOutcome.unpack(outcomes[k]);
      Candidate snapped = new Candidate(points[k], outcome.score());
      if (Arrays.equals(outcome.eventPeriods(space), held)
          && snapped.isCloseToOrBeats(best, 2 * Math.ulp(best.score().cost()))) {
        best = snapped;
        done = true;
      }
    }
    done = true;
  }

  @Override
  public Stop stop() {
    return done ? Stop.CONVERGED : Stop.NONE;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    held = archive.keep(held);
    best = archive.keep(best);
    done = archive.keep(done);
  }
}
