package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.equilibrium.FixedPoint;
import dev.turnpike.solver.equilibrium.Response;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.plan.Split;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;

/**
 * One independent run of {@code auto} on a model with forecasts: a global best response, the fixed
 * point that it leads to, and a global check that nothing responds to that better.
 */
final class EquilibriumRestart extends Staged implements Attempt {
  private static final int MOST_FIXED_POINTS = 4;

  /** How far from the guess, towards a random point, the first forecast lies. */
  private static final double SCATTER = 0.1;

  private static final double NEGLIGIBLE_SHARE = 1e-8;

  private final Space space;
  private final Kind kind;
  private final Seed seed;
  private final Effort effort;
  private int fixedPoints;
  private boolean responding = true;
  private Response<Restart> response;
  private FixedPoint fixedPoint;
  private Stop stop = Stop.NONE;

  EquilibriumRestart(Space space, Kind kind, Seed seed, Effort effort) {
    this.kind = kind;
    this.space = space;
    this.seed = seed;
    this.effort = effort;
    response = response(seed.stream("forecast", 0).pointNearGuess(space.box(), SCATTER));
    fixedPoint = new FixedPoint(space, space.box().guess());
  }

  private Response<Restart> response(double[] point) {
    return new Response<>(
        space,
        Split.of(space).forecastsIn(point),
        choices -> new Restart(choices, kind, seed.derive("response", fixedPoints), effort));
  }

  @Override
  protected Search stage() {
    return responding ? response : fixedPoint;
  }

  @Override
  protected void advance() {
    if (!responding) {
      fixedPoints++;
      stop = fixedPoint.stop() == Stop.CONVERGED ? Stop.NONE : fixedPoint.stop();
      response = stop == Stop.NONE ? response(fixedPoint.best().point()) : response;
    } else if (fixedPoints > 0 && !gains()) {
      stop = Stop.CONVERGED;
    } else if (fixedPoints == MOST_FIXED_POINTS) {
      stop = Stop.DIVERGED;
    } else {
      fixedPoint = new FixedPoint(space, response.best().point());
    }
    responding = !responding;
  }

  private boolean gains() {
    End responded = response.inner().end();
    Score found = responded.score();
    double margin =
        2000 * Math.ulp(found.cost())
            + NEGLIGIBLE_SHARE * responded.spread()
            + 10 * responded.precision().uncertainty();
    return found.feasible()
        && new Score(found.cost() + margin, found.violation()).beats(fixedPoint.best().score());
  }

  /** It is never exact, since the cost moves with the forecast's last digits. */
  @Override
  public End end() {
    return new End(
        kind, best(), false, Precision.NONE, response.inner().end().spread(), new int[0]);
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return fixedPoint.best().score().failed() ? response.best() : fixedPoint.best();
  }

  @Override
  public void persist(Archive archive) {
    fixedPoints = archive.keep(fixedPoints);
    responding = archive.keep(responding);
    stop = archive.keep(stop);
    // One that led to no fixed point is over, so its seed no longer matters.
    response = archive.keep(response, () -> response(space.box().guess()));
    fixedPoint.persist(archive);
  }
}
