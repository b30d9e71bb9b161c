package dev.turnpike.model.infinite;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.text.Options;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The intervals of a path.
 *
 * @param kind as the option names it
 * @param intervals their lengths; where they are free, a first guess
 * @param shortest below {@code longest} only where the intervals are decisions
 */
record Grid(String kind, double[] intervals, double shortest, double longest) {
  static final String OPTIMIZED = "optimized";

  private static final double ROOTS_IN_HORIZON = 10;
  private static final double DISCOUNTS_IN_HORIZON = 5;

  /** {@code ownRoot} is the model's stable root, or NaN. */
  static Grid of(Options options, double ownRoot, double discount) {
    boolean rootGiven =
        !options.given().getOrDefault(PathOptions.ROOT.name(), "auto").equals("auto");
    double root = rootGiven ? options.number(PathOptions.ROOT, -1e12, -1e-12, 0) : ownRoot;
    String graded = Double.isNaN(root) ? "mm-log" : "mm";
    String kind =
        options.has(PathOptions.GRID)
            ? options.choice(
                PathOptions.GRID, "uniform", "mm", "mm-log", PathOptions.MIXED, OPTIMIZED)
            : graded;
    if (kind.equals("mm") && Double.isNaN(root)) {
      throw new InputException(
          Options.place(PathOptions.GRID),
          "the grid mm needs the stable root at a steady state, and none could be worked out",
          "Give it with the option stable_root, or use grid=mm-log.");
    }
    int count =
        options.whole(
            PathOptions.INTERVALS, 1, PathOptions.MOST_INTERVALS, PathOptions.USUAL_INTERVALS);
    double horizon =
        options.number(
            PathOptions.HORIZON,
            1e-12,
            1e12,
            Double.isNaN(root) ? DISCOUNTS_IN_HORIZON / discount : -ROOTS_IN_HORIZON / root);
    double[] intervals = intervals(kind.equals(OPTIMIZED) ? graded : kind, count, horizon, root);
    return kind.equals(OPTIMIZED)
        ? new Grid(
            kind,
            intervals,
            options.number(PathOptions.SHORTEST, 1e-15, horizon / 2, horizon / 1000),
            horizon)
        : new Grid(kind, intervals, 0, 0);
  }

  private static double[] intervals(String kind, int count, double horizon, double root) {
    IntToDoubleFunction date =
        n ->
            n == count
                ? horizon
                : switch (kind) {
                  case "uniform" -> n * horizon / count;
                  case "mm" ->
                      StrictMath.log1p((double) n / count * StrictMath.expm1(root * horizon))
                          / root;
                  case PathOptions.MIXED -> mixedDate((double) n / count, horizon, root);
                  default ->
                      -horizon * StrictMath.log1p(-n / (count + 1.0)) / StrictMath.log(count + 1.0);
                };
    return IntStream.range(0, count)
        .mapToDouble(n -> date.applyAsDouble(n + 1) - date.applyAsDouble(n) + 0.0)
        .toArray();
  }

  /** By bisection: the date by which the mm and uniform grids have, on average, used this share. */
  private static double mixedDate(double share, double horizon, double root) {
    double decay = Double.isNaN(root) ? -ROOTS_IN_HORIZON : root * horizon;
    double early = 0;
    double late = share;
    for (double middle = late / 2; early < middle && middle < late; middle = (early + late) / 2) {
      if (middle + StrictMath.expm1(decay * middle) / StrictMath.expm1(decay) < 2 * share) {
        early = middle;
      } else {
        late = middle;
      }
    }
    return late * horizon;
  }

  boolean isFree() {
    return shortest < longest;
  }

  int count() {
    return intervals.length;
  }

  double horizon() {
    return DoubleStream.of(intervals).sum();
  }

  Grid fixedAt(double[] lengths) {
    return new Grid(kind, lengths, 0, 0);
  }

  /** The start of each interval, and of the tail. */
  double[] dates() {
    double[] dates = new double[intervals.length + 1];
    for (int n = 0; n < intervals.length; n++) {
      dates[n + 1] = dates[n] + intervals[n];
    }
    return dates;
  }
}
