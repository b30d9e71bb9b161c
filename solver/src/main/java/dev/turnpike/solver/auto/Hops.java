package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores many hops from the best point so far, and moves to the best of them. A batch costs far
 * less than a descent, and mends one stretch of a path at a time.
 */
final class Hops extends Scripted {
  /** A hop moves by between these shares of the box. */
  private static final double SHORTEST_HOP = 0.01;

  private static final double LONGEST_HOP = 0.5;
  private static final double ON_BOUND = 0.15;
  private static final int BATCH = 64;

  private final Seed seed;

  Hops(Space space, Seed seed, long evaluations) {
    super(space, evaluations);
    this.seed = seed;
  }

  @Override
  protected Stop step(Oracle oracle) {
    RandomStream random = seed.stream("hops", steps());
    Box box = space.box();
    Candidate from = record();
    oracle.score(
        Stream.generate(
                () ->
                    from.score().failed() ? random.point(box) : redrawn(box, from.point(), random))
            .limit(BATCH)
            .toList());
    return Stop.NONE;
  }

  @Override
  protected void keep(Archive archive) {}

  /** Either all coordinates move a little, or a few stretches of them are drawn anew. */
  static double[] hop(Box box, double[] from, RandomStream random) {
    if (random.below(2) == 0) {
      double[] point = from.clone();
      double reach = SHORTEST_HOP * StrictMath.pow(LONGEST_HOP / SHORTEST_HOP, random.uniform());
      Arrays.setAll(
          point,
          i -> box.clamp(i, box.rounded(i, from[i] + reach * box.width(i) * random.normal())));
      return point;
    }
    return redrawn(box, from, random);
  }

  private static double[] redrawn(Box box, double[] from, RandomStream random) {
    double[] point = from.clone();
    List<int[]> paths = box.paths();
    for (int changes = 1 + random.below(3); changes > 0; changes--) {
      int[] path = paths.get(random.below(paths.size()));
      int first = random.below(path.length);
      // Beyond 0 or 1 it is a bound, where a fixed cost may vanish.
      double share = Math.max(0, Math.min(1, (1 + 2 * ON_BOUND) * random.uniform() - ON_BOUND));
      IntStream.of(path)
          .skip(first)
          .limit(1 + random.below(1 + path.length / 3))
          .forEach(i -> point[i] = box.at(i, share));
    }
    return point;
  }
}
