package dev.turnpike.solver.auto;

import dev.turnpike.solver.local.Marquardt;
import dev.turnpike.solver.search.Setup;

/**
 * What one restart may spend. It grows from level to level, and is smaller for a costly model.
 *
 * @param evaluations for the global search; with none, a run starts from a smooth path
 * @param descents from random points, besides the one from the global search's best
 * @param fits Levenberg-Marquardt descents in each round of them, for a sum of squares
 * @param fitSteps the steps that those of one round together may take
 */
record Effort(long evaluations, int population, int descents, int fits, long fitSteps) {
  static final int LEVELS = 7;
  static final int FIT_ROUNDS = 3;

  private static final int GROWTH = 3;
  private static final int MOST_FITS = 256;

  /** Numbers in one population. Beyond this, more generations serve better than more members. */
  private static final double MOST_VALUES = 1 << 17;

  /** Operations that a population, and fits, may spend on the first level: a tenth of a second. */
  private static final double EXPLORING_WORK = 1e8;

  private static final double FIRST_WORK = 3e8;

  /** Operations that are not worth saving: some milliseconds. */
  private static final double TRIFLING_WORK = 1e7;

  /** No level is reached whose global search would spend more than this. */
  private static final double MOST_WORK = 3e10;

  /** In more dimensions than this, a population finds nothing that a smooth path does not. */
  private static final int LARGEST_EXPLORED = 500;

  /** A descent takes about as many operations as this many evaluations. */
  private static final double EVALUATIONS_PER_DESCENT = 2000;

  static Effort of(Setup setup, int level) {
    int n = setup.dimension();
    if (setup.space().differentiable() && n > LARGEST_EXPLORED && setup.space().periods() > 1) {
      return new Effort(0, 4, (int) StrictMath.pow(GROWTH, level) - 1, 0, 0);
    }
    double ample = Math.max(4000, 50.0 * Math.min(n, 200));
    double first =
        Math.min(
            ample, Math.max(200 + 20.0 * Math.min(n, 50), EXPLORING_WORK / setup.space().work()));
    if (!setup.space().differentiable()) {
      first = 500.0 * n;
    }
    if (setup.budget().isPresent()) {
      first =
          Math.min(
              first, setup.budget().getAsLong() / (setup.space().differentiable() ? 8.0 : 2.0));
    }
    double evaluations = Math.max(4, first) * StrictMath.pow(GROWTH, level);
    double population =
        Math.max(Math.min(20, evaluations / 4), Math.min(evaluations / 80, 30.0 * n * (level + 1)));
    int descents = (int) Math.min(100, evaluations / (200 + 20.0 * n * n));

    double fitSteps =
        Math.min(evaluations, FIRST_WORK * StrictMath.pow(GROWTH, level) / stepWork(setup));
    int fits =
        Marquardt.suits(setup.space()) ? (int) Math.max(1, Math.min(MOST_FITS, fitSteps / 150)) : 0;
    return new Effort(
        (long) evaluations,
        (int)
            Math.max(
                4,
                Math.min(population, Math.min(MOST_VALUES / (n + 8), setup.largestPopulation()))),
        fits > 0 ? 0 : descents,
        fits,
        (long) Math.max(50, fitSteps));
  }

  static boolean isAffordable(Setup setup, int level) {
    return level < LEVELS && (level < 3 || work(setup, level) <= MOST_WORK);
  }

  /** Whether to confirm on this level even what the runs so far agree on. */
  static boolean isWorthwhile(Setup setup, int level) {
    return setup.space().differentiable()
        && of(setup, level).evaluations() > 0
        && (of(setup, level).descents() > 0
            || of(setup, level).fits() > 1
            || work(setup, level) <= TRIFLING_WORK);
  }

  private static double work(Setup setup, int level) {
    if (of(setup, level).evaluations() == 0) {
      return (1 + of(setup, level).descents()) * EVALUATIONS_PER_DESCENT * setup.space().work();
    }
    return (double) of(setup, level).evaluations * setup.space().work()
        + (of(setup, level).fits > 0
            ? FIT_ROUNDS * stepWork(setup) * of(setup, level).fitSteps
            : 0);
  }

  /** The operations in one step of a fit. */
  private static double stepWork(Setup setup) {
    double n = setup.dimension();
    return 6.0 * setup.space().work() + setup.space().residuals() * n * n / 2 + n * n * n;
  }
}
