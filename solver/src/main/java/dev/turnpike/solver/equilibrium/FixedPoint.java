package dev.turnpike.solver.equilibrium;

import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Split;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Optimizes with the forecasts held, moves them towards what came about, and repeats until they
 * agree.
 */
public final class FixedPoint extends Staged {
  /** The error to stop at, as a share of the largest forecast. */
  private static final double TOLERANCE = 1e-11;

  /**
   * A looser tolerance, accepted if rounding in the descents keeps the error from falling further.
   */
  private static final double ROUGH_TOLERANCE = 1e-7;

  private static final int MOST_ROUNDS = 200;
  private static final int PATIENCE = 30;
  private static final int MEMORY = 12;

  /** A round makes progress if its error is below this share of the least so far. */
  private static final double PROGRESS = 0.9;

  private final Space space;
  private final Split split;
  private final Anderson mixer = new Anderson(MEMORY);
  private Response<Walk> response;
  private Candidate best = Candidate.NONE;
  private double leastError = Double.POSITIVE_INFINITY;
  private int rounds;
  private int sinceGain;
  private Stop stop = Stop.NONE;

  public FixedPoint(Space space, double[] start) {
    this.space = space;
    split = Split.of(space);
    response =
        Response.walk(space, start.length == 0 ? space.box().guess() : start, NewtonState.NONE);
  }

  /** The Euclidean distance between a point's forecasts and what comes about under them. */
  public static double error(Space space, double[] point) {
    double[] fulfilled = space.coordinates().fulfilled(point);
    return Math.sqrt(
        IntStream.range(0, point.length)
            .mapToDouble(i -> (fulfilled[i] - point[i]) * (fulfilled[i] - point[i]))
            .sum());
  }

  @Override
  protected Search stage() {
    return response;
  }

  @Override
  protected void advance() {
    Candidate reached = response.best();
    if (reached.score().failed()) {
      stop = rounds == 0 ? Stop.FAILURES : Stop.DIVERGED;
      return;
    }
    double[] forecast = split.forecastsIn(reached.point());
    double error = error(space, reached.point());
    sinceGain = error < PROGRESS * leastError ? 0 : sinceGain + 1;
    if (error < leastError) {
      leastError = error;
      best = reached;
    }
    double size = DoubleStream.of(forecast).map(Math::abs).max().orElse(0);
    if (leastError <= (sinceGain >= 3 ? ROUGH_TOLERANCE : TOLERANCE) * size) {
      stop = Stop.CONVERGED;
    } else if (++rounds >= MOST_ROUNDS || sinceGain >= PATIENCE) {
      stop = Stop.DIVERGED;
    } else {
      double[] next =
          mixer.next(forecast, split.forecastsIn(space.coordinates().fulfilled(reached.point())));
      Arrays.setAll(next, i -> space.box().clamp(split.forecasts()[i], next[i]));
      response =
          Response.walk(
              space, split.join(split.choicesIn(reached.point()), next), response.inner().end());
    }
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  /** The best response whose forecast came nearest to the truth. */
  @Override
  public Candidate best() {
    return best.score().failed() ? response.best() : best;
  }

  @Override
  public void persist(Archive archive) {
    mixer.persist(archive);
    response.persist(archive);
    best = archive.keep(best);
    leastError = archive.keep(leastError);
    rounds = archive.keep(rounds);
    sinceGain = archive.keep(sinceGain);
    stop = archive.keep(stop);
  }
}
