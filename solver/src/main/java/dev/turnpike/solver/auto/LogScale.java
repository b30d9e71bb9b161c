package dev.turnpike.solver.auto;

import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A box in which wide and one-sided ranges are measured in orders of magnitude. Such a coordinate
 * is {@code unit * sinh(u)}: linear near 0, and logarithmic on both sides beyond the unit.
 */
final class LogScale {
  /** A range that spans this factor, or that reaches this size on both sides of 0, is wide. */
  private static final double WIDE = 1e3;

  /** An open side is this many times as far from the guess as that of the plain box. */
  private static final double BEYOND = 1e5;

  private final Box box;

  /** For each coordinate; 0 where it stays linear. */
  private final double[] units;

  /** Magnitudes are sampled down to {@code least}, times the range's largest if that is below 1. */
  LogScale(Box plain, double least) {
    box = plain.widened(BEYOND);
    units =
        IntStream.range(0, box.dimension())
            .mapToDouble(
                i ->
                    !suits(box, i)
                        ? 0
                        : box.isInteger(i) ? 1 : least * Math.min(1, largest(box, i)))
            .toArray();
  }

  /** Whether any range is wide or one-sided. */
  static boolean suits(Box box) {
    return IntStream.range(0, box.dimension()).anyMatch(i -> suits(box, i));
  }

  /** Whether any range is so wide that uniform points would miss all ordinary numbers. */
  static boolean isVast(Box box) {
    return box.isOpen()
        || IntStream.range(0, box.dimension())
            .anyMatch(i -> suits(box, i) && largest(box, i) >= WIDE);
  }

  private static boolean suits(Box box, int i) {
    boolean spans = largest(box, i) >= WIDE * Math.abs(box.clamp(i, 0));
    boolean oneSided = !box.isInteger(i) && (box.lower()[i] >= 0 || box.upper()[i] <= 0);
    return spans && (oneSided || largest(box, i) >= WIDE);
  }

  private static double largest(Box box, int i) {
    return Math.max(-box.lower()[i], box.upper()[i]);
  }

  /** The box of the new coordinates, all of which are reals. */
  Box box() {
    return new Box(
        scaled(box.lower()),
        scaled(box.upper()),
        new int[0],
        scaled(box.guess()),
        box.guessed(),
        box.decision());
  }

  private double[] scaled(double[] point) {
    double[] scaled = point.clone();
    for (int i = 0; i < scaled.length; i++) {
      if (units[i] > 0) {
        double x = Math.abs(point[i]) / units[i];
        scaled[i] = Math.copySign(StrictMath.log(x + StrictMath.hypot(x, 1)), point[i]);
      }
    }
    return scaled;
  }

  /** The point of the model's box that has these new coordinates. */
  double[] plain(double[] scaled) {
    double[] point = new double[scaled.length];
    for (int i = 0; i < point.length; i++) {
      double growth = units[i] > 0 ? Exponential.NATURAL.of(scaled[i]) : 1;
      point[i] =
          box.clamp(
              i, box.rounded(i, units[i] > 0 ? units[i] * (growth - 1 / growth) / 2 : scaled[i]));
    }
    return point;
  }

  /** A search over the new coordinates, which asks only for scores, as one over the model's. */
  Search around(Search inner) {
    return new Search() {
      @Override
      public Batch<?> ask() {
        return new Batch.Scores(
            Stream.of(inner.ask().points()).map(LogScale.this::plain).toArray(double[][]::new));
      }

      @Override
      public void tell(double[][] outcomes) {
        inner.tell(outcomes);
      }

      @Override
      public Stop stop() {
        return inner.stop();
      }

      @Override
      public Candidate best() {
        return new Candidate(plain(inner.best().point()), inner.best().score());
      }

      @Override
      public void persist(Archive archive) {
        inner.persist(archive);
      }
    };
  }
}
