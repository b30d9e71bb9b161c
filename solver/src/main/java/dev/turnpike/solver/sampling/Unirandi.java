package dev.turnpike.solver.sampling;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * UNIRANDI of Järvi (1973): line searches along random directions, with a step that halves when two
 * fail.
 */
final class Unirandi extends Scripted {
  private static final double FIRST_STEP = 1e-3;
  private static final int FAILED_DIRECTIONS = 2;

  private final Seed seed;
  private final double tolerance;
  private Candidate at;
  private double length = FIRST_STEP;
  private int failures;

  /** Steps are measured in a box scaled to [-1, 1], and end below the tolerance. */
  Unirandi(Space space, Seed seed, double[] start, double tolerance, long mostEvaluations) {
    super(space, mostEvaluations);
    this.seed = seed;
    this.tolerance = tolerance;
    at = new Candidate(start, Score.WORST);
  }

  @Override
  protected Stop step(Oracle oracle) {
    if (steps() == 0) {
      at = oracle.score(at.point());
      return Stop.NONE;
    }
    RandomStream random = seed.stream("direction", steps());
    double[] direction = DoubleStream.generate(random::normal).limit(at.point().length).toArray();
    for (double sign : new double[] {1, -1}) {
      Candidate reached = at;
      double step = length;
      Candidate trial = oracle.score(moved(at, direction, sign * step));
      while (trial.beats(reached)) {
        reached = trial;
        step *= 2;
        trial = oracle.score(moved(reached, direction, sign * step));
      }
      if (reached.beats(at)) {
        at = reached;
        length = step / 2;
        failures = 0;
        return Stop.NONE;
      }
    }
    length /= ++failures % FAILED_DIRECTIONS == 0 ? 2 : 1;
    return length < tolerance ? Stop.CONVERGED : Stop.NONE;
  }

  private double[] moved(Candidate from, double[] direction, double step) {
    Box box = space.box();
    double factor = step / Vectors.norm(direction) / 2;
    return IntStream.range(0, direction.length)
        .mapToDouble(
            i ->
                box.clamp(
                    i, box.rounded(i, from.point()[i] + factor * direction[i] * box.width(i))))
        .toArray();
  }

  @Override
  protected void keep(Archive archive) {
    at = archive.keep(at);
    length = archive.keep(length);
    failures = archive.keep(failures);
  }
}
