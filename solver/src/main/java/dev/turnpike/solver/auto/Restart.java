package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.cmaes.CmaEs;
import dev.turnpike.solver.de.DifferentialEvolution;
import dev.turnpike.solver.gradient.Marquardt;
import dev.turnpike.solver.integer.Bounding;
import dev.turnpike.solver.integer.BranchAndBound;
import dev.turnpike.solver.integer.Enumeration;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One independent run of {@code auto}: a global search if its kind has one, fits if the cost is a
 * sum of squares, walks downhill from the best point and from its own starts, a finish, and a test
 * for a plateau.
 */
final class Restart extends Staged implements Attempt {
  /** A start at which the model is undefined is replaced, up to so many times for each walk. */
  private static final int SPARE_STARTS = 20;

  /** Twice from the guess, and from two corners. */
  private static final int GUESS_STARTS = 4;

  /**
   * One start in so many has constant states and a large barrier, which suits unstable dynamics.
   */
  private static final int STARTS_PER_AFAR = 3;

  /** For each level, so many hops also cross distant switches. */
  private static final int SCOUTING_HOPS = 5;

  private enum Phase {
    EXPLORE,
    FIT,
    WALK,
    FINISH,
    TEST,
    DONE
  }

  private final Space space;
  private final Kind kind;
  private final Seed seed;
  private final Effort effort;
  private final Starts starts;
  private final Search explorer;
  private @Nullable DifferentialEvolution population;
  private Phase phase = Phase.EXPLORE;
  private int fitRounds;
  private int walks;
  private int undefinedStarts;
  private boolean exact;
  private Precision precision = Precision.NONE;
  private Marquardt fits;
  private Walk walk;
  private Finish finish;
  private PlateauTest test;
  private Candidate best = Candidate.NONE;

  Restart(Space space, Kind kind, Seed seed, Effort effort) {
    this.space = space;
    this.kind = kind;
    this.seed = seed;
    this.effort = effort;
    starts = new Starts(space.box(), kind, seed, effort.level(), effort.descents());
    explorer = explorer();
    fits = new Marquardt(space, List.of(), 0);
    walk = walk(new double[0]);
    finish = new Finish(space, new double[0]);
    test = new PlateauTest(space, seed, Candidate.NONE);
  }

  private Search explorer() {
    return switch (kind) {
      case EVOLUTION -> evolve(space);
      case LOG_EVOLUTION ->
          starts.logScale.around(evolve(space.over(starts.logScale.box(), Coordinates.PLAIN)));
      case HOPPING ->
          effort.evaluations() > 0
              ? new Hops(space, seed, effort.hops())
              : new Probe(starts.point(0, best));
      case CMAES -> CmaEs.restarted(space, seed, effort.level() + 1, effort.adaptations());
      case BRANCHING ->
          new BranchAndBound(
              space,
              effort.level() % 2 == 0
                  ? seed.stream("start", 0).guessOrMiddle(space.box())
                  : starts.point(0, best),
              effort.regions());
      case ENUMERATION -> new Enumeration(space.box());
      default -> new Probe(starts.point(0, best));
    };
  }

  private Search evolve(Space over) {
    population =
        DifferentialEvolution.adaptive(
            over, seed, effort.population(), Math.max(effort.population(), effort.evaluations()));
    return population;
  }

  @Override
  protected Search stage() {
    return switch (phase) {
      case EXPLORE -> explorer;
      case FIT -> fits;
      case WALK -> walk;
      case FINISH -> finish;
      case TEST, DONE -> test;
    };
  }

  @Override
  protected void advance() {
    switch (phase) {
      case EXPLORE -> takeExplorer();
      case FIT -> {
        best = best.orBetter(fits.best());
        fitRounds++;
      }
      case WALK -> takeWalk();
      case FINISH -> best = finish.best();
      case TEST, DONE -> {}
    }
    phase = next();
  }

  private void takeExplorer() {
    best = explorer.best();
    exact =
        explorer instanceof Bounding
            && explorer.stop() == Stop.CONVERGED
            && best.score().feasible();
    if (explorer instanceof BranchAndBound tree) {
      precision = tree.precision();
      exact &= !Double.isNaN(precision.stationarity());
    }
  }

  private void takeWalk() {
    End walked = new End(kind, walk.best(), walk.isOptimal(), walk.precision(), 0, new int[0]);
    if (best.point().length == 0 || walked.replaces(end(), space.box())) {
      best = walk.best();
      exact = walk.isOptimal();
      precision = exact ? walk.precision() : Precision.NONE;
    }
    walks++;
    undefinedStarts += walk.best().score().failed() ? 1 : 0;
  }

  private Phase next() {
    boolean searching = phase == Phase.EXPLORE || phase == Phase.FIT || phase == Phase.WALK;
    if (searching && walks == 0 && !best.score().failed() && fitRounds < wantedFitRounds()) {
      fits =
          new Marquardt(
              space,
              starts.forFits(fitRounds, kind == Kind.GUESS ? 1 : effort.fits(), best.point()),
              effort.fitSteps());
      return Phase.FIT;
    }
    if (searching && wantsWalk()) {
      walk = walk(walks == 0 && best.point().length > 0 ? best.point() : starts.point(walks, best));
      return Phase.WALK;
    }
    if (searching && !exact && best.point().length > 0) {
      finish = new Finish(space, best.point());
      return Phase.FINISH;
    }
    if (phase != Phase.TEST && best.score().feasible() && !PlateauTest.tested(space).isEmpty()) {
      test = new PlateauTest(space, seed, best);
      return Phase.TEST;
    }
    return Phase.DONE;
  }

  private int wantedFitRounds() {
    return explorer instanceof Bounding
        ? 0
        : Math.min(kind == Kind.GUESS ? 1 : Effort.FIT_ROUNDS, effort.fits());
  }

  private boolean wantsWalk() {
    return switch (kind) {
      case GUESS -> !exact && walks < (best.score().feasible() ? GUESS_STARTS / 2 : GUESS_STARTS);
      case EVOLUTION, LOG_EVOLUTION, CMAES -> walks == 0;
      case BRANCHING -> walks == 0 && !exact;
      case ENUMERATION -> false;
      default ->
          walks - Math.min(undefinedStarts, SPARE_STARTS * effort.descents()) < effort.descents();
    };
  }

  /** The first walk also scouts for each event never firing, and for one period in each half. */
  private Walk walk(double[] from) {
    if (walks > 0
        && !(kind == Kind.HOPPING
            && space.switches() > 0
            && walks <= SCOUTING_HOPS * effort.level())) {
      return new Walk(space, from, goal().within(Goal.ITERATIONS / 2));
    }
    RandomStream random = seed.stream("scouts", walks);
    return new Walk(space, from, goal(), 1, random.uniform() / 2, (1 + random.uniform()) / 2);
  }

  /**
   * A small barrier keeps a descent in the valley where it starts. A large one takes fewer steps.
   */
  private Goal goal() {
    if (kind == Kind.GUESS) {
      boolean near = walks == 0 && space.box().guessed() && effort.evaluations() > 0;
      return near ? Goal.NEARBY : walks == 1 ? Goal.FROM_AFAR.withConstantStates() : Goal.FROM_AFAR;
    }
    if (effort.evaluations() == 0) {
      return (walks + (kind == Kind.COARSE_PATHS ? 0 : 1)) % 2 == 0
          ? Goal.FROM_AFAR.withConstantStates()
          : Goal.FROM_AFAR;
    }
    boolean afar =
        walks == 0
            ? best.score().failed()
            : walks % STARTS_PER_AFAR == 0 && walks <= effort.descents() && space.states() > 0;
    return afar ? Goal.FROM_AFAR.withConstantStates() : Goal.NEARBY;
  }

  @Override
  public End end() {
    return new End(
        kind, best, exact, precision, population == null ? 0 : population.scale(), test.flat());
  }

  @Override
  public double lowerBound() {
    return explorer instanceof Bounding bounding ? bounding.lowerBound() : Double.NEGATIVE_INFINITY;
  }

  @Override
  public Stop stop() {
    return phase == Phase.DONE ? Stop.CONVERGED : Stop.NONE;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    phase = archive.keep(phase);
    explorer.persist(archive);
    best = archive.keep(best);
    fits = archive.keep(fits, () -> new Marquardt(space, List.of(), effort.fitSteps()));
    fitRounds = archive.keep(fitRounds);
    walks = archive.keep(walks);
    undefinedStarts = archive.keep(undefinedStarts);
    exact = archive.keep(exact);
    precision = precision.keep(archive);
    walk = archive.keep(walk, () -> walk(new double[0]));
    finish.persist(archive);
    test.persist(archive);
  }
}
