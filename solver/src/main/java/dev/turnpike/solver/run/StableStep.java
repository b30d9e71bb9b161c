package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Probe;
import java.util.OptionalDouble;

/**
 * Shortens a default time step before any search, if it is too long to be stable. A search would
 * take long to agree on what is only the integrator's error.
 */
final class StableStep {
  /** A step is stable if halving it moves the objective by less than this share. */
  private static final double SETTLED = 0.1;

  /** The operations of an evaluation that is not worth repeating for this. */
  private static final long MOST_WORK = 2_000_000;

  /**
   * An objective below this shows no instability. Mere error is left to the check of the answer.
   */
  private static final double EXPLODED = 1e10;

  private StableStep() {}

  /** Empty if the step will do, or if no shorter one does either. */
  static OptionalDouble shorterThan(HorizonInstance usual, int mostSteps) {
    HorizonInstance tried = usual;
    Score coarse = atGuess(tried);
    if (Math.abs(coarse.cost()) < EXPLODED) {
      return OptionalDouble.empty();
    }
    try {
      while (2 * tried.instants() <= mostSteps && tried.problem().space().work() <= MOST_WORK) {
        HorizonInstance finer = tried.halved();
        Score fine = atGuess(finer);
        if ((coarse.failed() && fine.failed())
            ? isClose(lasted(tried, coarse), lasted(finer, fine))
            : isClose(coarse.cost(), fine.cost())) {
          return tried.step() < usual.step()
              ? OptionalDouble.of(tried.step())
              : OptionalDouble.empty();
        }
        tried = finer;
        coarse = fine;
      }
    } catch (InputException tooLarge) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.empty();
  }

  private static boolean isClose(double coarse, double fine) {
    return Math.abs(coarse - fine) <= SETTLED * Math.abs(fine);
  }

  /** A path that the model itself leaves undefined fails at the same time, whatever the step. */
  private static double lasted(HorizonInstance instance, Score failure) {
    return (instance.instants() - failure.violation()) * instance.step();
  }

  private static Score atGuess(HorizonInstance instance) {
    return InlineDriver.solve(
            new Probe(instance.problem().space().box().guess()), instance.problem())
        .score();
  }
}
