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

  private StableStep() {}

  /** Empty if the step will do, or if no shorter one does either. */
  static OptionalDouble shorterThan(HorizonInstance usual, int mostSteps) {
    HorizonInstance tried = usual;
    Score coarse = atGuess(tried);
    try {
      while (2 * tried.periods() <= mostSteps && tried.problem().space().work() <= MOST_WORK) {
        HorizonInstance finer = tried.halved();
        Score fine = atGuess(finer);
        if (Math.abs(coarse.cost() - fine.cost()) <= SETTLED * Math.abs(fine.cost())) {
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

  private static Score atGuess(HorizonInstance instance) {
    return InlineDriver.solve(
            new Probe(instance.problem().space().box().guess()), instance.problem())
        .score();
  }
}
