package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The points from which one run descends. */
final class Starts {
  /** On alternate levels, the least magnitudes that a log scale reaches. */
  private static final double[] LEAST_MAGNITUDES = {1e-4, 1e-9};

  /** Most of a generous box tends to be flat, so some fits start within these shares of it. */
  private static final double[] REACHES = {1, 0.1, 0.3, 1, 0.03, 0.3};

  /** The levels of a coarse path. */
  private static final int FEWEST_LEVELS = 2;

  private static final int MOST_LEVELS = 8;

  final LogScale logScale;
  private final Box box;
  private final Kind kind;
  private final Seed seed;
  private final int count;

  /** The first {@code count} points are spread evenly over the levels of each decision. */
  Starts(Box box, Kind kind, Seed seed, int level, int count) {
    this.box = box;
    this.kind = kind;
    this.seed = seed;
    this.count = Math.max(1, count);
    logScale = new LogScale(box, LEAST_MAGNITUDES[level % LEAST_MAGNITUDES.length]);
  }

  /** The start with this number, given the run's best point so far. */
  double[] point(int number, Candidate best) {
    RandomStream random = seed.stream("start", number);
    return switch (kind) {
      // Where the guess is undefined, a corner often is not: no investment, or no abatement.
      case GUESS -> number < 2 ? random.guessOrMiddle(box) : box.level(number % 2);
      case COARSE_PATHS ->
          random.coarsePoint(box, FEWEST_LEVELS + random.below(MOST_LEVELS - FEWEST_LEVELS + 1));
      case LOG_PATHS -> logScale.plain(constant(logScale.box(), number, random));
      case HOPPING ->
          best.score().failed()
              ? constant(box, number, random)
              : Hops.hop(box, best.point(), random);
      default -> constant(box, number, random);
    };
  }

  /** A Latin hypercube over the decisions, each of which keeps its level in all periods. */
  private double[] constant(Box within, int number, RandomStream random) {
    double[] point = new double[within.dimension()];
    RandomStream strata = seed.stream("strata", number / count);
    for (int[] path : within.paths()) {
      int stratum = strata.shuffled(IntStream.range(0, count).toArray())[number % count];
      double share = (stratum + random.uniform()) / count;
      IntStream.of(path).forEach(i -> point[i] = within.at(i, share));
    }
    return point;
  }

  /**
   * The best point, and others to fit from. After the first round those keep part of the best,
   * which revives a term of the model that has stopped mattering without losing the ones that fit.
   */
  List<double[]> forFits(int round, int wanted, double[] best) {
    RandomStream random = seed.stream("fits", round);
    List<double[]> starts = new ArrayList<>(List.of(best));
    while (starts.size() < wanted) {
      double kept = round == 0 ? 0 : 0.8 * random.uniform();
      double[] start =
          kind == Kind.LOG_PATHS
              ? logScale.plain(random.point(logScale.box()))
              : random.pointNearZero(box, REACHES[starts.size() % REACHES.length]);
      Arrays.setAll(start, i -> random.uniform() < kept ? best[i] : start[i]);
      starts.add(start);
    }
    return starts;
  }
}
