package dev.turnpike.solver.gradient;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.NormalsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Levenberg-Marquardt descents on a sum of squares, side by side. As the steps run out, the worse
 * half is dropped.
 */
public final class Marquardt extends Scripted {
  private static final int MOST_COORDINATES = 200;
  private static final long MOST_DERIVATIVES = 1 << 24;
  private static final double[] DAMPINGS = {0.1, 1, 10};
  private static final double LEAST_GAIN = 1e-13;
  private static final double MOST_DAMPING = 1e8;
  private static final int HALVINGS = 4;

  /** The share of a coordinate's scale that is kept from one step to the next. */
  private static final double SCALE_DECAY = 0.99;

  /** A coordinate with a smaller scale is held, since the square of its inverse would overflow. */
  private static final double LEAST_SCALE = 1e-150;

  /** Keeps a singular matrix solvable. */
  private static final double LEAST_DAMPING = 1e-12;

  /** The factor on the damping when no trial was better. */
  private static final int DAMPING_AFTER_FAILURE = 1000;

  /**
   * One descent. {@code scales} remembers each coordinate's largest curvature, so that a coordinate
   * whose slope fades stays damped.
   */
  private record Fit(Candidate at, double damping, double[] scales) {}

  private final long mostSteps;
  private List<Fit> fits;
  private long spent;
  private int halvings;

  /** {@code mostSteps} is for all descents together. */
  public Marquardt(Space space, List<double[]> starts, long mostSteps) {
    super(space, Long.MAX_VALUE);
    this.mostSteps = mostSteps;
    fits =
        starts.stream()
            .map(start -> new Fit(new Candidate(start, Score.WORST), 1, new double[start.length]))
            .toList();
  }

  public static boolean suits(Space space) {
    int n = space.box().dimension();
    return space.residuals() > 0
        && space.rows() == 0
        && n <= MOST_COORDINATES
        && space.residuals() * n <= MOST_DERIVATIVES;
  }

  @Override
  protected Stop step(Oracle oracle) {
    List<double[]> points = fits.stream().map(fit -> fit.at().point()).toList();
    if (steps() == 0) {
      fits =
          oracle.score(points).stream()
              .filter(start -> !start.score().failed())
              .map(start -> new Fit(start, 1, new double[start.point().length]))
              .toList();
      return fits.isEmpty() ? Stop.FAILURES : Stop.NONE;
    }
    List<NormalsOutcome> normals =
        oracle.outcomes(new Batch.Normals(points.toArray(double[][]::new)));
    List<Fit> scaled =
        IntStream.range(0, fits.size())
            .mapToObj(k -> rescaled(fits.get(k), normals.get(k)))
            .toList();
    List<Candidate> trials =
        oracle.score(
            IntStream.range(0, fits.size())
                .boxed()
                .flatMap(k -> trials(scaled.get(k), normals.get(k)))
                .toList());
    spent += fits.size();
    fits =
        IntStream.range(0, fits.size())
            .boxed()
            .flatMap(
                k ->
                    moved(
                        scaled.get(k),
                        trials.subList(k * DAMPINGS.length, (k + 1) * DAMPINGS.length),
                        normals.get(k).squares())
                        .stream())
            .sorted(Comparator.comparing(fit -> fit.at().score()))
            .toList();
    if (spent * (HALVINGS + 2) >= mostSteps * (halvings + 2)) {
      fits = fits.subList(0, ++halvings > HALVINGS ? 0 : (fits.size() + 1) / 2);
    }
    return fits.isEmpty() ? Stop.CONVERGED : Stop.NONE;
  }

  private Fit rescaled(Fit fit, NormalsOutcome normals) {
    int n = fit.scales().length;
    double[] scales = new double[n];
    Arrays.setAll(
        scales, i -> Math.max(SCALE_DECAY * fit.scales()[i], Math.sqrt(normals.matrix()[i][i])));
    return new Fit(fit.at(), fit.damping(), scales);
  }

  /** A step for each damping, in the coordinates that are not pressed against a bound. */
  private Stream<double[]> trials(Fit fit, NormalsOutcome normals) {
    Box box = space.box();
    double[] x = fit.at().point();
    double[] gradient = normals.gradient().clone();
    double[][] matrix = Stream.of(normals.matrix()).map(double[]::clone).toArray(double[][]::new);
    double[] inverse =
        IntStream.range(0, x.length)
            .mapToDouble(
                i ->
                    x[i] == (gradient[i] > 0 ? box.least() : box.most())[i]
                            || !(fit.scales()[i] > LEAST_SCALE)
                        ? 0
                        : 1 / fit.scales()[i])
            .toArray();
    for (int i = 0; i < x.length; i++) {
      gradient[i] *= inverse[i];
      for (int j = 0; j < x.length; j++) {
        matrix[i][j] *= inverse[i] * inverse[j];
      }
    }
    return DoubleStream.of(DAMPINGS)
        .mapToObj(
            factor -> {
              Cholesky damped = Cholesky.of(matrix, factor * fit.damping(), x.length);
              double[] step = damped == null ? new double[x.length] : damped.solve(gradient);
              return IntStream.range(0, x.length)
                  .mapToDouble(
                      i ->
                          Double.isFinite(step[i])
                              ? box.clamp(i, x[i] - step[i] * inverse[i])
                              : x[i])
                  .toArray();
            });
  }

  /** The descent after its best trial; empty once it has ended. */
  private static Optional<Fit> moved(Fit fit, List<Candidate> trials, double squares) {
    Candidate best = Candidate.bestOf(trials);
    if (!best.beats(fit.at())) {
      return fit.damping() > MOST_DAMPING
          ? Optional.empty()
          : Optional.of(new Fit(fit.at(), DAMPING_AFTER_FAILURE * fit.damping(), fit.scales()));
    }
    double damping = Math.max(LEAST_DAMPING, fit.damping() * DAMPINGS[trials.indexOf(best)]);
    return fit.at().score().cost() - best.score().cost() <= LEAST_GAIN * squares
        ? Optional.empty()
        : Optional.of(new Fit(best, damping, fit.scales()));
  }

  @Override
  protected void keep(Archive archive) {
    fits =
        archive.keep(
            fits,
            new Fit(Candidate.NONE, 0, new double[0]),
            fit ->
                new Fit(
                    archive.keep(fit.at()),
                    archive.keep(fit.damping()),
                    archive.keep(fit.scales())));
    spent = archive.keep(spent);
    halvings = archive.keep(halvings);
  }
}
