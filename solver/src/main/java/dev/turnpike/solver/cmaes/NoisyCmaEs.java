package dev.turnpike.solver.cmaes;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run of CMA-ES for a noisy objective. Its population grows as the noise begins to blur the
 * ranking, and its answer is the mean of its distribution, never a lucky draw. It ends once the
 * points of a generation differ by little more than two draws of one point do.
 */
public final class NoisyCmaEs implements Search {
  /** The first and the largest population, as multiples of the usual one. */
  private static final int FIRST_MULTIPLE = 2;

  private static final int LARGEST_MULTIPLE = 6;
  private static final double FIRST_SIGMA = 0.2;

  /** The population grows while its costs have less than this multiple of the noise's variance. */
  private static final double BLURRED = 4;

  /** A moving average of variances never lags by more than this factor. */
  private static final double MOST_LAG = 30;

  /** So many points of each generation are drawn twice, to measure the noise. */
  private static final int REPEATS = 2;

  /** The weight of the old value in the moving averages of variances. */
  private static final double SMOOTHING = 0.7;

  /** A generation is level if its costs have less than this multiple of the noise's variance. */
  private static final double LEVEL = 2;

  /** The run ends after so many level generations, and answers with the average of their means. */
  private static final int LEVEL_GENERATIONS = 12;

  private static final double LEAST_WIDTH = 1e-8;

  private final Box box;
  private final Seed seed;
  private final int largest;
  private Distribution distribution;
  private List<double[]> levelMeans = new ArrayList<>();
  private double noise;
  private double spread;
  private Candidate answer = Candidate.NONE;
  private Candidate typical = Candidate.NONE;
  private Stop stop = Stop.NONE;
  private List<double[]> normals = List.of();

  /** Its generations have at least {@code least} points. */
  public NoisyCmaEs(Box box, Seed seed, double[] start, int least) {
    this.box = box;
    this.seed = seed;
    largest = Math.max(least, LARGEST_MULTIPLE * CmaEs.usualSize(start.length));
    distribution =
        new Distribution(
            IntStream.range(0, start.length)
                .mapToDouble(i -> (start[i] - box.lower()[i]) / box.width(i))
                .toArray(),
            FIRST_SIGMA,
            Math.max(least, FIRST_MULTIPLE * CmaEs.usualSize(start.length)));
  }

  private List<double[]> normals() {
    if (normals.isEmpty()) {
      RandomStream random = seed.stream("generation", distribution.generations());
      normals =
          Stream.generate(
                  () -> DoubleStream.generate(random::normal).limit(box.dimension()).toArray())
              .limit(distribution.size())
              .toList();
    }
    return normals;
  }

  private double[] point(double[] normal) {
    return CmaEs.inBox(box, distribution.point(distribution.step(normal)));
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Scores(
        Stream.concat(normals().stream(), normals().stream().limit(REPEATS))
            .map(this::point)
            .toArray(double[][]::new));
  }

  @Override
  public void tell(double[][] outcomes) {
    int size = distribution.size();
    List<Score> scores = Stream.of(outcomes).map(ScoresOutcome::scoreIn).toList();
    List<Integer> order =
        IntStream.range(0, size).boxed().sorted(Comparator.comparing(scores::get)).toList();
    List<double[]> ranked = order.stream().map(normals()::get).toList();
    typical = new Candidate(point(ranked.get(0)), scores.get(order.get(0)));
    distribution.update(ranked, ranked.stream().map(distribution::step).toList());
    normals = List.of();

    double[] costs =
        scores.stream().limit(size).filter(Score::feasible).mapToDouble(Score::cost).toArray();
    double mean = DoubleStream.of(costs).average().orElse(Double.NaN);
    spread = smoothed(spread, DoubleStream.of(costs).map(cost -> (cost - mean) * (cost - mean)));
    noise =
        smoothed(
            noise,
            IntStream.range(0, REPEATS)
                .mapToDouble(k -> scores.get(k).cost() - scores.get(size + k).cost())
                .map(gap -> gap * gap / 2));
    double[] centre = distribution.point(new double[box.dimension()]);
    if (costs.length > size / 4 && spread < LEVEL * noise) {
      levelMeans.add(centre);
    } else if (!levelMeans.isEmpty()) {
      levelMeans.remove(0);
    }
    if (spread < BLURRED * noise) {
      distribution = distribution.resized(Math.min(largest, size + size / 4));
    }
    double[] average = levelMeans.isEmpty() ? centre : new double[centre.length];
    levelMeans.forEach(each -> Vectors.addScaled(average, 1.0 / levelMeans.size(), each));
    answer =
        costs.length == 0 ? typical : new Candidate(CmaEs.inBox(box, average), new Score(mean, 0));
    boolean overdue = distribution.generations() > 100 + 20 * box.dimension();
    stop =
        levelMeans.size() >= LEVEL_GENERATIONS || distribution.width() < LEAST_WIDTH
            ? Stop.CONVERGED
            : overdue ? Stop.STALLED : Stop.NONE;
  }

  private static double smoothed(double old, DoubleStream latest) {
    double mean = latest.filter(Double::isFinite).average().orElse(old);
    return SMOOTHING * Math.min(old, MOST_LAG * mean) + (1 - SMOOTHING) * mean;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  /** Its score is only an estimate: the mean of the latest generation. */
  @Override
  public Candidate best() {
    return answer;
  }

  /**
   * The best point of the latest generation, for where the mean itself fails or misses a
   * constraint.
   */
  public double[] fallback() {
    return typical.point();
  }

  @Override
  public void persist(Archive archive) {
    distribution = distribution.resized(archive.keep(distribution.size()));
    distribution.persist(archive);
    levelMeans = archive.keep(levelMeans, new double[0], archive::keep);
    noise = archive.keep(noise);
    spread = archive.keep(spread);
    answer = archive.keep(answer);
    typical = archive.keep(typical);
    stop = archive.keep(stop);
    normals = archive.loading() ? List.of() : normals;
  }
}
