package dev.turnpike.solver.cmaes;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The normal distribution of one CMA-ES run, with Hansen's default rates. It samples through the
 * Cholesky factor, as Krause, Arbonès and Igel (2016) do, which spares the eigenvectors.
 */
final class Distribution implements Persistent {
  private final int n;
  private final int size;
  private final double[] weights;
  private final double effective;
  private double[] mean;
  private double sigma;
  private double[][] covariance;
  private double[] path;
  private double[] sigmaPath;
  private int generations;
  private @Nullable Cholesky factor;

  Distribution(double[] mean, double sigma, int size) {
    n = mean.length;
    this.mean = mean;
    this.sigma = sigma;
    this.size = size;
    double[] raw =
        IntStream.rangeClosed(1, size / 2)
            .mapToDouble(rank -> StrictMath.log((size + 1) / 2.0 / rank))
            .toArray();
    weights = Vectors.scaled(1 / DoubleStream.of(raw).reduce(0, Double::sum), raw);
    effective = 1 / Vectors.dot(weights, weights);
    covariance = new double[n][n];
    IntStream.range(0, n).forEach(i -> covariance[i][i] = 1);
    path = new double[n];
    sigmaPath = new double[n];
  }

  /** The same, for generations of another size. */
  Distribution resized(int other) {
    Distribution resized = new Distribution(mean, sigma, other);
    resized.covariance = covariance;
    resized.path = path;
    resized.sigmaPath = sigmaPath;
    resized.generations = generations;
    return resized;
  }

  int size() {
    return size;
  }

  int generations() {
    return generations;
  }

  /** The largest deviation of any coordinate; 0 once the covariance is singular to rounding. */
  double width() {
    return factor() == null ? 0 : sigma;
  }

  private @Nullable Cholesky factor() {
    factor = factor == null ? Cholesky.of(covariance, 0, 0) : factor;
    return factor;
  }

  /** The step, in units of sigma, that a standard normal vector stands for. */
  double[] step(double[] normal) {
    return requireNonNull(factor()).colour(normal);
  }

  double[] point(double[] step) {
    double[] point = mean.clone();
    Vectors.addScaled(point, sigma, step);
    return point;
  }

  /** Learns from a generation's normal vectors and steps, best first. */
  void update(List<double[]> normals, List<double[]> steps) {
    double[] step = recombined(steps);
    mean = point(step);
    double sigmaRate = (effective + 2) / (n + effective + 5);
    sigmaPath = faded(sigmaPath, sigmaRate, recombined(normals));
    double expected = Math.sqrt(n) * (1 - 1.0 / (4 * n) + 1.0 / (21.0 * n * n));
    double length = Vectors.norm(sigmaPath) / expected;
    boolean steady =
        length / Math.sqrt(1 - StrictMath.pow(1 - sigmaRate, 2.0 * ++generations))
            < 1.4 + 2.0 / (n + 1);
    double pathRate = (4 + effective / n) / (n + 4 + 2 * effective / n);
    path = faded(path, pathRate, steady ? step : new double[n]);
    adapt(steps, steady ? 0 : pathRate * (2 - pathRate));
    double damping = 1 + sigmaRate + 2 * Math.max(0, Math.sqrt((effective - 1) / (n + 1)) - 1);
    sigma = Math.min(1, sigma * StrictMath.exp(Math.min(1, sigmaRate / damping * (length - 1))));
  }

  /** The rank-one and rank-mu updates. The largest variance then moves into sigma. */
  private void adapt(List<double[]> steps, double lostFromPath) {
    double one = 2 / ((n + 1.3) * (n + 1.3) + effective);
    double many =
        Math.min(
            1 - one, 2 * (effective - 1.75 + 1 / effective) / ((n + 2.0) * (n + 2) + effective));
    double largest = 0;
    for (int i = 0; i < n; i++) {
      covariance[i] = Vectors.scaled(1 - one - many + one * lostFromPath, covariance[i]);
      Vectors.addScaled(covariance[i], one * path[i], path);
      for (int k = 0; k < weights.length; k++) {
        Vectors.addScaled(covariance[i], many * weights[k] * steps.get(k)[i], steps.get(k));
      }
      largest = Math.max(largest, covariance[i][i]);
    }
    for (int i = 0; i < n; i++) {
      covariance[i] = Vectors.scaled(1 / largest, covariance[i]);
    }
    path = Vectors.scaled(1 / Math.sqrt(largest), path);
    sigma *= Math.sqrt(largest);
    factor = null;
  }

  private double[] recombined(List<double[]> ranked) {
    double[] sum = new double[n];
    IntStream.range(0, weights.length)
        .forEach(k -> Vectors.addScaled(sum, weights[k], ranked.get(k)));
    return sum;
  }

  private double[] faded(double[] old, double rate, double[] latest) {
    double[] next = Vectors.scaled(1 - rate, old);
    Vectors.addScaled(next, Math.sqrt(rate * (2 - rate) * effective), latest);
    return next;
  }

  @Override
  public void persist(Archive archive) {
    mean = archive.keep(mean);
    sigma = archive.keep(sigma);
    covariance = archive.keep(covariance);
    path = archive.keep(path);
    sigmaPath = archive.keep(sigmaPath);
    generations = archive.keep(generations);
    factor = archive.loading() ? null : factor;
  }
}
