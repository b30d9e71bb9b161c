package dev.turnpike.solver.plan;

import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;

/**
 * All that a method may know of a job.
 *
 * @param earlier the points of a warm start
 */
public record Setup(
    Problem problem,
    Options options,
    Seed seed,
    OptionalLong budget,
    int islands,
    List<Known> earlier) {
  /** The most numbers in all the populations of a job: 32 MiB for each copy that a method keeps. */
  private static final long MOST_POPULATION_VALUES = 1 << 22;

  /** The operations that a search without a budget may spend: some tens of seconds. */
  private static final double WORK_CAP = 2e10;

  /** With a warm start, its best point is the guess. */
  public Space space() {
    Space space = problem.space();
    Box box = space.box();
    return earlier.stream()
        .filter(known -> !known.response().score().failed())
        .min(Comparator.comparing(known -> known.response().score()))
        .map(
            best ->
                space.over(
                    new Box(
                        box.lower(),
                        box.upper(),
                        box.integers(),
                        best.point(),
                        true,
                        box.decision(),
                        box.least(),
                        box.most()),
                    space.coordinates()))
        .orElse(space);
  }

  public int dimension() {
    return space().box().dimension();
  }

  /** Roughly the bytes that a population holds, with its trials, its archive and a saved copy. */
  public static long populationBytes(long members, long dimension) {
    return 8 * Double.BYTES * members * (dimension + 8);
  }

  /**
   * The evaluations after which a search that has not converged gives up: some tens of seconds'
   * worth.
   */
  public long evaluationCap() {
    if (budget.isPresent()) {
      return Long.MAX_VALUE;
    }
    return space().differentiable()
        ? (long)
            Math.max(2000.0 * dimension(), WORK_CAP / (space().work() + 20.0 * dimension() + 2000))
        : 20_000L * dimension();
  }

  /** The most members that each island may have. */
  public int largestPopulation() {
    return (int) (MOST_POPULATION_VALUES / islands / (dimension() + 8));
  }

  /** The population of each island: the option if given, or else the default cut down to fit. */
  public int population(Option option, int least, int preferred) {
    if (largestPopulation() < least) {
      throw new InputException(
          "islands",
          islands + " islands of " + dimension() + " decisions exceed the memory limit of a job",
          "Use fewer islands.");
    }
    int size =
        options.whole(
            option,
            least,
            largestPopulation(),
            Math.max(least, Math.min(preferred, largestPopulation())));
    long first = (long) size * islands;
    if (budget.orElse(first) < first) {
      throw new InputException(
          "stop.evaluations",
          "a budget of "
              + budget.getAsLong()
              + " evaluations is less than one population of "
              + first,
          "Raise the evaluations, or lower the option " + option.name() + ".");
    }
    return size;
  }

  public void requireOneIsland(String method) {
    if (islands > 1) {
      throw new InputException(
          "islands",
          "the method " + method + " has no population to divide",
          "Leave out the islands.");
    }
  }
}
