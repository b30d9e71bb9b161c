package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.de.DifferentialEvolution;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.RandomStream;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Seed;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;

/**
 * One independent run of {@code auto}: a global search, a walk downhill from its best point, from
 * some random ones and from near the model's guess, and a finish for the best of all.
 */
final class Restart extends Staged implements Attempt {
  /** The share of the first spread of costs that a walk may lose to the point it started from. */
  private static final double FORGIVEN = 1e-8;

  private static final double SCATTER = 0.002;

  private enum Phase {
    EXPLORE,
    WALK,
    FINISH
  }

  private final Space space;
  private final Seed seed;
  private final Effort effort;
  private final DifferentialEvolution explorer;
  private Phase phase = Phase.EXPLORE;
  private int walks;
  private boolean exact;
  private Walk walk;
  private Finish finish;
  private Candidate best = Candidate.NONE;

  Restart(Space space, Seed seed, Effort effort) {
    this.space = space;
    this.seed = seed;
    this.effort = effort;
    explorer =
        DifferentialEvolution.adaptive(space, seed, effort.population(), effort.evaluations());
    walk = walk(new double[0]);
    finish = new Finish(space, new double[0]);
  }

  @Override
  public boolean isExact() {
    return exact;
  }

  @Override
  public double scale() {
    return explorer.scale();
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case EXPLORE -> explorer;
      case WALK -> walk;
      case FINISH -> finish;
    };
  }

  @Override
  protected void advance() {
    if (phase == Phase.EXPLORE) {
      best = explorer.best();
    } else {
      // A walk keeps clear of thresholds and constraints, where the explorer may press closer.
      Score found = walk.best().score();
      double margin = 10 * walk.uncertainty() + FORGIVEN * scale();
      Score credited = new Score(found.cost() - (walks == 0 ? margin : 0), found.violation());
      if (credited.beats(best.score())) {
        best = walk.best();
        exact = walk.stop() != Stop.STALLED;
      }
      walks++;
    }
    if (space.differentiable()
        && !best.score().failed()
        && walks <= effort.descents() + (space.box().guessed() ? 1 : 0)) {
      walk = walk(walks == 0 ? best.point() : start());
      phase = Phase.WALK;
    } else {
      finish = new Finish(space, best.point());
      phase = Phase.FINISH;
    }
  }

  /** A random point, which for the last walk on a model with a guess lies near that guess. */
  private double[] start() {
    RandomStream random = seed.stream("descent", walks);
    return walks > effort.descents()
        ? random.pointNearGuess(space.box(), SCATTER)
        : random.point(space.box());
  }

  /** The first walk also scouts for each event never firing, and for one period in each half. */
  private Walk walk(double[] from) {
    if (walks > 0) {
      return new Walk(space, from, Goal.optimum(Goal.ITERATIONS / 5));
    }
    RandomStream random = seed.stream("scouts", 0);
    return new Walk(
        space,
        from,
        Goal.optimum(Goal.ITERATIONS),
        1,
        random.uniform() / 2,
        (1 + random.uniform()) / 2);
  }

  @Override
  public Stop stop() {
    return finish.stop();
  }

  @Override
  public Candidate best() {
    return finish.finished() ? finish.best() : best;
  }

  @Override
  public void persist(Archive archive) {
    phase = archive.keep(phase);
    explorer.persist(archive);
    walks = archive.keep(walks);
    exact = archive.keep(exact);
    walk = archive.keep(walk, () -> walk(new double[0]));
    finish.persist(archive);
    best = archive.keep(best);
  }
}
