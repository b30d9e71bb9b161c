package dev.turnpike.solver.srsp;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The trust region of the corrected system, and the test by which the full system accepts a step.
 */
final class TrustRegion implements Persistent {
  /**
   * A step need only beat the worst of so many earlier centres, since a good one may bend off a
   * constraint.
   */
  private static final int MEMORY = 3;

  /** Differences of merit within so many ulps are rounding. */
  private static final double NOISE_ULPS = 1e3;

  /** A step is poor if it gains less than this share of what was predicted. */
  private static final double POOR_RATIO = 0.1;

  /** The factor on the radius after a poor step. */
  private static final double SHRINK = 0.75;

  /** The radius, as a share of the box. */
  private double radius = 0.5;

  private List<Score> centres = new ArrayList<>();

  Box around(double[] centre, Box box) {
    DoubleFunction<double[]> ends =
        sign ->
            IntStream.range(0, centre.length)
                .mapToDouble(i -> box.clamp(i, centre[i] + sign * radius * box.width(i)))
                .toArray();
    return new Box(ends.apply(-1), ends.apply(1), box.integers(), centre, true);
  }

  /**
   * {@code promised} is the score that the corrected system gave the trial, with these weights in
   * its Lagrangian.
   */
  boolean accepts(Candidate centre, Candidate trial, Score promised, double[] weights, Box box) {
    double penalty = 1.5 * DoubleStream.of(weights).skip(1).reduce(0, Double::sum);
    boolean restoring = !promised.feasible() || (penalty == 0 && !centre.score().feasible());
    ToDoubleFunction<Score> merit =
        score -> restoring ? score.violation() : score.cost() + penalty * score.violation();
    double now = merit.applyAsDouble(centre.score());
    double found =
        trial.score().failed() ? Double.POSITIVE_INFINITY : merit.applyAsDouble(trial.score());
    double noise = NOISE_ULPS * Math.ulp(now);
    boolean passes = found <= centres.stream().mapToDouble(merit).reduce(now, Math::max) + noise;
    double step =
        IntStream.range(0, box.dimension())
            .mapToDouble(i -> Math.abs(trial.point()[i] - centre.point()[i]) / box.width(i))
            .max()
            .orElseThrow();
    boolean poor = now - found < POOR_RATIO * (now - merit.applyAsDouble(promised)) - noise;
    radius =
        !passes
            ? step / 4
            : poor ? Math.min(radius, step) * SHRINK : Math.min(1, Math.max(radius, 2 * step));
    if (passes) {
      centres =
          Stream.concat(Stream.of(centre.score()), centres.stream()).limit(MEMORY - 1).toList();
    }
    return passes;
  }

  @Override
  public void persist(Archive archive) {
    radius = archive.keep(radius);
    centres = archive.keep(centres, Score.WORST, archive::keep);
  }
}
