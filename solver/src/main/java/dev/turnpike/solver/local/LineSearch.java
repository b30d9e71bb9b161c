package dev.turnpike.solver.local;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Finds how much of a proposed step to take. It tries the whole step, and then batches of shorter
 * ones along an arc that bends with the constraints (a second-order correction).
 */
final class LineSearch implements Persistent {
  private static final double SUFFICIENT_SHARE = 1e-4;
  private static final int BATCH = 8;
  private static final double RATIO = 0.4;
  private static final int MOST_BATCHES = 3;

  private final Branch branch;
  private double[] origin = {};
  private double[] step = {};
  private double[] bend = {};
  private double level;
  private double promised;
  private double noise;

  /** The batches of shorter steps asked for so far. */
  private int batches;

  LineSearch(Branch branch) {
    this.branch = branch;
  }

  /** Starts from a point whose merit is {@code level}, and should fall by {@code promised}. */
  void start(double[] origin, double[] step, double level, double promised, double noise) {
    this.origin = origin;
    this.step = step;
    this.level = level;
    this.promised = promised;
    this.noise = noise;
    bend = new double[step.length];
    batches = 0;
  }

  double[] step() {
    return step;
  }

  double promised() {
    return promised;
  }

  /** Whether the promised fall is too small for the merit to show. */
  boolean isBlind() {
    return promised <= noise;
  }

  /** Whether the promised fall is within the rounding of a long sum. */
  boolean isFaint() {
    return promised <= 1e3 * noise;
  }

  boolean isAtFullStep() {
    return batches == 0;
  }

  /** Goes on to shorter steps, unless they have been exhausted. */
  boolean shorten() {
    return ++batches <= MOST_BATCHES;
  }

  /** Bends the arc so that it ends at the corrected step, if that is nearby. */
  void bendTo(double[] corrected) {
    double[] difference = Vectors.minus(corrected, step);
    if (Vectors.norm(difference) <= Vectors.norm(step)) {
      bend = difference;
    }
  }

  double share(int trial) {
    double share = 1;
    for (int i = Math.max(0, batches - 1) * BATCH + trial; i > 0; i--) {
      share *= RATIO;
    }
    return share;
  }

  double[][] points() {
    return IntStream.range(0, batches == 0 ? 1 : BATCH)
        .mapToObj(this::point)
        .toArray(double[][]::new);
  }

  double[] point(int trial) {
    double share = share(trial);
    double[] change = Vectors.scaled(share, step);
    Vectors.addScaled(change, share * share, bend);
    return branch.moved(origin, change);
  }

  /** The trial with the lowest merit, if that is low enough. */
  OptionalInt choose(double[] merits) {
    double allowance = isAtFullStep() ? noise : -noise / 4;
    return IntStream.range(0, merits.length)
        .filter(
            trial ->
                merits[trial] <= level - SUFFICIENT_SHARE * share(trial) * promised + allowance)
        .reduce((a, b) -> merits[b] < merits[a] ? b : a);
  }

  @Override
  public void persist(Archive archive) {
    origin = archive.keep(origin);
    step = archive.keep(step);
    bend = archive.keep(bend);
    level = archive.keep(level);
    promised = archive.keep(promised);
    noise = archive.keep(noise);
    batches = archive.keep(batches);
  }
}
