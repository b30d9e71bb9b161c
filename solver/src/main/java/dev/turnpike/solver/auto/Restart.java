package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.de.DifferentialEvolution;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Marquardt;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.RandomStream;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Seed;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One independent run of {@code auto}: a global search, a walk downhill from its best point, from
 * some random ones and from near the model's guess, and a finish for the best of all.
 */
final class Restart extends Staged implements Attempt {
  private static final double SCATTER = 0.002;

  /** Most of a generous box tends to be flat, so some fits start within these shares of it. */
  private static final double[] REACHES = {1, 0.1, 0.3, 1, 0.03, 0.3};

  private enum Phase {
    EXPLORE,
    FIT,
    WALK,
    FINISH,
    DONE
  }

  private final Space space;
  private final Seed seed;
  private final Effort effort;
  private final DifferentialEvolution explorer;
  private Phase phase;
  private int fitRounds;
  private int walks;
  private boolean exact;
  private double uncertainty;
  private Marquardt fits;
  private Walk walk;
  private Finish finish;
  private Candidate best = Candidate.NONE;

  Restart(Space space, Seed seed, Effort effort) {
    this.space = space;
    this.seed = seed;
    this.effort = effort;
    explorer =
        DifferentialEvolution.adaptive(
            space, seed, effort.population(), Math.max(effort.population(), effort.evaluations()));
    fits = new Marquardt(space, List.of(), 0);
    walk = walk(effort.evaluations() == 0 ? start() : new double[0]);
    phase = effort.evaluations() == 0 ? Phase.WALK : Phase.EXPLORE;
    finish = new Finish(space, new double[0]);
  }

  @Override
  public boolean isExact() {
    return exact;
  }

  @Override
  public double uncertainty() {
    return uncertainty;
  }

  @Override
  public double scale() {
    return explorer.scale();
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case EXPLORE -> explorer;
      case FIT -> fits;
      case WALK -> walk;
      case FINISH, DONE -> finish;
    };
  }

  @Override
  protected void advance() {
    if (phase == Phase.EXPLORE) {
      best = explorer.best();
    } else if (phase == Phase.FIT) {
      best = best.orBetter(fits.best());
      fitRounds++;
    } else {
      // A walk keeps clear of thresholds and constraints, where the explorer may press closer.
      double margin = 10 * walk.uncertainty();
      if (walks == 0
          ? walk.best().isCloseToOrBeats(best, margin)
          : !best.isCloseToOrBeats(walk.best(), exact ? 0 : -margin)) {
        best = walk.best();
        exact = walk.isOptimal();
        uncertainty = walk.uncertainty();
      }
      walks++;
    }
    if (effort.fits() > 0
        && !best.score().failed()
        && fitRounds < Math.min(Effort.FIT_ROUNDS, effort.fits())) {
      fits = new Marquardt(space, fitStarts(), effort.fitSteps());
      phase = Phase.FIT;
    } else if (space.differentiable()
        && walks
            <= effort.descents()
                + (effort.evaluations() > 0
                        && (space.box().guessed() || space.states() > 0 || !exact)
                    ? 1
                    : 0)) {
      walk = walk(walks == 0 && !best.score().failed() ? best.point() : start());
      phase = Phase.WALK;
    } else {
      finish = new Finish(space, best.point());
      phase = exact ? Phase.DONE : Phase.FINISH;
    }
  }

  /**
   * The best point, and others. After the first round those keep part of the best, which revives a
   * term of the model that has stopped mattering without losing the ones that fit.
   */
  private List<double[]> fitStarts() {
    RandomStream random = seed.stream("fits", fitRounds);
    List<double[]> starts = new ArrayList<>(List.of(best.point()));
    while (starts.size() < effort.fits()) {
      double kept = fitRounds == 0 ? 0 : 0.8 * random.uniform();
      double[] start = random.pointNearZero(space.box(), REACHES[starts.size() % REACHES.length]);
      Arrays.setAll(start, i -> random.uniform() < kept ? best.point()[i] : start[i]);
      starts.add(start);
    }
    return starts;
  }

  /** A random point, which for the last walk on a model with a guess lies near that guess. */
  private double[] start() {
    RandomStream random = seed.stream("descent", walks);
    return walks > effort.descents()
        ? random.pointNearGuess(space.box(), SCATTER)
        : effort.evaluations() == 0 ? random.smoothPoint(space.box()) : random.point(space.box());
  }

  /** The first walk also scouts for each event never firing, and for one period in each half. */
  private Walk walk(double[] from) {
    boolean explored = effort.evaluations() > 0;
    Goal afar =
        explored || seed.stream("states", walks).below(2) == 0
            ? Goal.FROM_AFAR.withConstantStates()
            : Goal.FROM_AFAR;
    if (walks > 0) {
      return new Walk(
          space,
          from,
          (walks > effort.descents() || !explored ? afar : Goal.NEARBY)
              .within(Goal.ITERATIONS / 2));
    }
    RandomStream random = seed.stream("scouts", 0);
    return new Walk(
        space,
        from,
        explored ? Goal.NEARBY : afar,
        1,
        random.uniform() / 2,
        (1 + random.uniform()) / 2);
  }

  @Override
  public Stop stop() {
    return phase == Phase.DONE ? Stop.CONVERGED : finish.stop();
  }

  @Override
  public Candidate best() {
    return finish.finished() ? finish.best() : best;
  }

  @Override
  public void persist(Archive archive) {
    phase = archive.keep(phase);
    explorer.persist(archive);
    fits = archive.keep(fits, () -> new Marquardt(space, List.of(), effort.fitSteps()));
    fitRounds = archive.keep(fitRounds);
    walks = archive.keep(walks);
    exact = archive.keep(exact);
    uncertainty = archive.keep(uncertainty);
    walk = archive.keep(walk, () -> walk(new double[0]));
    finish.persist(archive);
    best = archive.keep(best);
  }
}
