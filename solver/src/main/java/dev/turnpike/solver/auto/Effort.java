package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.gradient.Marquardt;
import dev.turnpike.solver.plan.Setup;
import java.util.List;

/**
 * What one restart may spend. It grows from level to level, and is smaller for a costly model.
 *
 * @param evaluations for the global search; with none, a run starts from a smooth path
 * @param adaptations evaluations for CMA-ES, which restarts several times
 * @param descents for a run that descends from many starts
 * @param regions that branch and bound may create
 * @param fits Levenberg-Marquardt descents in each round of them, for a sum of squares
 * @param fitSteps the steps that those of one round together may take
 */
record Effort(
    int level,
    long evaluations,
    long adaptations,
    int population,
    int descents,
    long regions,
    int fits,
    long fitSteps) {
  static final int LEVELS = 7;
  static final int FIT_ROUNDS = 3;

  /** Of branch and bound where it can prove the optimum, which is worth a minute or two. */
  static final int PROVING_LEVEL = LEVELS - 1;

  private static final int GROWTH = 3;
  private static final int MOST_FITS = 256;

  /** Numbers in one population. Beyond this, more generations serve better than more members. */
  private static final double MOST_VALUES = 1 << 17;

  /** Operations that a population, and fits, may spend on the first level: a tenth of a second. */
  private static final double EXPLORING_WORK = 1e8;

  private static final double FIRST_WORK = 3e8;

  /** Operations that are not worth saving: some milliseconds. */
  private static final double TRIFLING_WORK = 1e7;

  /** No kind of run is given more operations than this on the first level, if less will do. */
  private static final double RUN_WORK = 3e8;

  /** Without a budget, no round is begun that would spend more: some tens of seconds. */
  private static final double ROUND_WORK = 1e10;

  /** Operations to breed a point and to take note of its score. */
  private static final double EVALUATION_OVERHEAD = 1500;

  private static final int CMAES_BUDGETS = 4;
  private static final int HOPS = 1000;

  /** In more dimensions than this, a population finds nothing that a smooth path does not. */
  private static final int LARGEST_EXPLORED = 500;

  /** A descent takes about as many operations as this many evaluations, and so many more. */
  private static final double EVALUATIONS_PER_DESCENT = 250;

  private static final double DESCENT_OVERHEAD = 1e5;

  /** Operations that the descents of one run may spend on the first level. */
  private static final double DESCENDING_WORK = 2e6;

  /** On the first level, where the box has controls and no event multiplies the descents. */
  private static final int FEWEST_PATHS = 4;

  private static final int MOST_DESCENTS = 1000;

  /** The branches that a walk visits for the events, for each integer, and for the switches. */
  private static final int EVENT_BRANCHES = 10;

  private static final int INTEGER_BRANCHES = 2;
  private static final int SWITCH_BRANCHES = 2;

  /** Branch and bound may solve this many times the descents of another run. */
  private static final int REGIONS_PER_DESCENT = 10;

  private static final int FEWEST_REGIONS = 20;

  /** An operation of a long descent, which leaves the caches, costs about so many. */
  private static final int LONG_DESCENTS = 8;

  static Effort of(Setup setup, int level) {
    Space space = setup.space();
    int n = setup.dimension();
    double growth = StrictMath.pow(GROWTH, level);
    long regions =
        (long)
            (growth
                * Math.max(
                    FEWEST_REGIONS, REGIONS_PER_DESCENT * DESCENDING_WORK / descentWork(space)));
    if (n > LARGEST_EXPLORED && space.periods() > 1) {
      return new Effort(level, 0, 0, 4, (int) growth, regions, 0, 0);
    }
    double ample = Math.max(4000, 50.0 * Math.min(n, 200));
    double first =
        Math.min(
            ample, Math.max(200 + 20.0 * Math.min(n, 50), EXPLORING_WORK / setup.space().work()));

    if (setup.budget().isPresent()) {
      first = Math.min(first, setup.budget().getAsLong() / 8.0);
    }
    double evaluations = Math.max(4, first) * StrictMath.pow(GROWTH, level);
    double population =
        Math.max(Math.min(20, evaluations / 4), Math.min(evaluations / 80, 30.0 * n * (level + 1)));
    int fewest = space.events() == 0 && space.box().paths().size() < n ? FEWEST_PATHS : 1;
    double wanted = growth * Math.max(fewest, DESCENDING_WORK / walkWork(space));
    int descents =
        (int)
            Math.min(
                Math.min(MOST_DESCENTS, wanted), Math.max(1, growth * RUN_WORK / walkWork(space)));

    double fitSteps =
        Math.min(evaluations, FIRST_WORK * StrictMath.pow(GROWTH, level) / stepWork(setup));
    int fits =
        Marquardt.suits(setup.space()) ? (int) Math.max(1, Math.min(MOST_FITS, fitSteps / 150)) : 0;
    return new Effort(
        level,
        (long) evaluations,
        (long)
            Math.min(
                CMAES_BUDGETS * evaluations,
                Math.max(evaluations / 2, growth * RUN_WORK / evaluationWork(space))),
        (int)
            Math.max(
                4,
                Math.min(population, Math.min(MOST_VALUES / (n + 8), setup.largestPopulation()))),
        fits > 0 ? 1 : descents,
        regions,
        fits,
        (long) Math.max(50, fitSteps));
  }

  /** Evaluations for hopping by scores alone. */
  long hops() {
    return Math.min(evaluations, (long) (HOPS * StrictMath.pow(GROWTH, level)));
  }

  /** A budget is the user's own limit. */
  static boolean isAffordable(Setup setup, int level, List<Kind> kinds) {
    boolean granted = level < 2 || setup.budget().isPresent();
    return level < LEVELS
        && (granted
            || kinds.stream().mapToDouble(kind -> of(setup, level).work(setup, kind)).sum()
                <= ROUND_WORK);
  }

  double work(Setup setup, Kind kind) {
    Space space = setup.space();
    double walk = (evaluations == 0 ? LONG_DESCENTS : 1) * walkWork(space);
    double fitting = fits > 0 ? FIT_ROUNDS * stepWork(setup) * fitSteps : 0;
    return switch (kind) {
      case EVOLUTION, LOG_EVOLUTION -> evaluations * evaluationWork(space) + fitting + walk;
      case CMAES -> adaptations * evaluationWork(space) + fitting + walk;
      case HOPPING -> hops() * evaluationWork(space) + fitting + descents * walk;
      case BRANCHING -> regions * descentWork(space);
      default -> fitting + descents * walk;
    };
  }

  private static double evaluationWork(Space space) {
    return space.work() + EVALUATION_OVERHEAD;
  }

  /** Whether to confirm on this level even what the runs so far agree on. */
  static boolean isWorthwhile(Setup setup, int level) {
    return of(setup, level).evaluations() > 0
        && (walkWork(setup.space()) <= DESCENDING_WORK / FEWEST_PATHS
            || of(setup, level).fits() > 1
            || (double) of(setup, level).evaluations() * setup.space().work() <= TRIFLING_WORK);
  }

  private static double descentWork(Space space) {
    return EVALUATIONS_PER_DESCENT * (double) space.work() + DESCENT_OVERHEAD;
  }

  private static double walkWork(Space space) {
    return descentWork(space)
        * (1
            + (space.events() > 0 ? EVENT_BRANCHES : 0)
            + INTEGER_BRANCHES * space.box().integers().length
            + (space.switches() > 0 ? SWITCH_BRANCHES : 0));
  }

  /** The operations in one step of a fit. */
  private static double stepWork(Setup setup) {
    double n = setup.dimension();
    return 6.0 * setup.space().work() + setup.space().residuals() * n * n / 2 + n * n * n;
  }
}
