package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Quadratic models, within a trust region, of the cost and of each constraint. */
final class Models {
  /** A fit costs the cube of its points. */
  private static final int MOST_POINTS = 260;

  /** The bending length is tried at this multiple, or this share, of what it was. */
  private static final double LENGTH_STEP = 2;

  /** Its limits, as shares of the radius and of the box. */
  private static final double SHORTEST = 0.3;

  private static final double LONGEST = 1e4;

  final Region region;
  final Quadratic cost;
  final List<Quadratic> rows;

  /** As a share of the box. */
  final double bendingLength;

  private final List<Sample> near;
  private final List<double[]> points;
  private final double[][] decisions;
  private final Interpolation fit;

  /** The cost, or its residuals. */
  private final List<Interpolation.Polynomial> parts;

  private final List<Interpolation.Polynomial> constraints;

  /**
   * @param width the points that may be out at once
   * @param prices the worth of each constraint in units of the cost
   * @param longer which way to try changing the bending length
   */
  Models(Region region, int width, double lastLength, boolean longer, double[] prices) {
    this.region = region;
    int n = region.dimension();
    decisions =
        IntStream.range(0, n)
            .mapToObj(k -> region.metric().slope(k, 1))
            .map(slope -> Vectors.scaled(1 / Vectors.norm(slope), slope))
            .toArray(double[][]::new);
    near = region.nearest(Math.min(Math.max(MOST_POINTS, 3 * n), 2 * (coefficients(n) + width)));
    points = near.stream().map(sample -> region.inBall(sample.point())).toList();
    Sample centre = region.centre();

    List<IntToDoubleFunction> functions = new ArrayList<>();

    IntStream.range(0, centre.residuals().length)
        .forEach(k -> functions.add(change(sample -> sample.residuals()[k])));
    if (functions.isEmpty()) {
      functions.add(change(sample -> sample.score().cost()));
    }
    IntStream.range(0, prices.length)
        .filter(j -> prices[j] > 0 && centre.residuals().length == 0)
        .forEach(j -> functions.add(change(sample -> prices[j] * excess(sample, j))));
    double tried =
        Math.min(
            LONGEST,
            Math.max(
                SHORTEST * region.radius(),
                longer ? lastLength * LENGTH_STEP : lastLength / LENGTH_STEP));
    Interpolation kept = new Interpolation(points, decisions, lastLength / region.radius());
    Interpolation other =
        points.size() > n + 1
            ? new Interpolation(points, decisions, tried / region.radius())
            : kept;
    boolean changes =
        other.misfit(functions) + surprise(tried) < kept.misfit(functions) + surprise(lastLength);
    fit = changes ? other : kept;
    bendingLength = changes ? tried : lastLength;

    parts =
        centre.residuals().length == 0
            ? List.of(fit.of(centre.score().cost(), functions.get(0)))
            : IntStream.range(0, centre.residuals().length)
                .mapToObj(k -> fit.of(centre.residuals()[k], functions.get(k)))
                .toList();
    constraints =
        IntStream.range(0, centre.rows().length)
            .mapToObj(j -> fit.of(excess(centre, j), change(sample -> excess(sample, j))))
            .toList();
    cost = costAbout(new double[n]);
    rows = constraints.stream().map(row -> row.about(new double[n])).toList();
  }

  /** Of a quadratic in n variables. */
  static int coefficients(int n) {
    return (n + 1) * (n + 2) / 2;
  }

  /** Few points say little of the length, so it is held near the size of the box. */
  private static double surprise(double length) {
    double logarithm = StrictMath.log(length);
    return logarithm * logarithm / 4;
  }

  /** A constraint that is switched off has an excess of minus infinity. */
  private static double excess(Sample sample, int row) {
    return Double.isFinite(sample.rows()[row]) ? sample.rows()[row] : -1;
  }

  private IntToDoubleFunction change(ToDoubleFunction<Sample> function) {
    double own = function.applyAsDouble(region.centre());
    return i -> function.applyAsDouble(near.get(i)) - own;
  }

  /** For residuals: Gauss and Newton's model, plus each one's own curvature times its value. */
  Quadratic costAbout(double[] z) {
    if (region.centre().residuals().length == 0) {
      return parts.get(0).about(z);
    }
    double[] residuals = parts.stream().mapToDouble(part -> part.at(z)).toArray();
    double[] own = region.centre().residuals();
    Interpolation.Polynomial weighted =
        fit.of(0, i -> 2 * Vectors.dot(residuals, Vectors.minus(near.get(i).residuals(), own)));
    double[][] hessian = weighted.hessian(z);
    parts.forEach(part -> Quadratic.addSquare(hessian, 2, part.slope(z)));
    return Quadratic.about(z, Vectors.dot(residuals, residuals), weighted.slope(z), hessian);
  }

  Quadratic rowAbout(int row, double[] z) {
    return constraints.get(row).about(z);
  }

  /**
   * By how much the cost, with a price on each excess, is expected to fall from the centre to z.
   */
  double gain(double[] z, double[] prices) {
    boolean higher = showsHigherTerms();
    double gain = -(higher ? change(z) : cost.change(z));
    for (int j = 0; j < prices.length; j++) {
      gain +=
          prices[j]
              * (Math.max(0, rows.get(j).value())
                  - Math.max(0, higher ? constraints.get(j).at(z) : rows.get(j).at(z)));
    }
    return gain;
  }

  private double change(double[] z) {
    double[] residuals = region.centre().residuals();
    double sum = 0;
    for (int k = 0; k < parts.size(); k++) {
      double change = parts.get(k).change(z);
      sum += residuals.length == 0 ? change : change * (2 * residuals[k] + change);
    }
    return sum;
  }

  /** Whether there are points enough to show more than a quadratic. */
  boolean showsHigherTerms() {
    return points.size() >= coefficients(region.dimension());
  }

  /** Whether values overflowed in the fit. */
  boolean isUndefined() {
    return !Double.isFinite(
        rows.stream().mapToDouble(Quadratic::variation).sum() + cost.variation());
  }

  /**
   * The direction in which slopes are least known, once these further points are; see {@link
   * Interpolation#leastKnown}.
   */
  double[] leastKnown(List<double[]> awaited, double[] start) {
    List<double[]> further =
        awaited.stream()
            .map(region::inBall)
            .filter(z -> Vectors.norm(z) > Region.TOO_CLOSE)
            .sorted(Comparator.comparingDouble(Vectors::norm))
            .limit(2L * region.dimension())
            .toList();
    return (further.isEmpty()
            ? fit
            : new Interpolation(
                Stream.concat(points.stream(), further.stream()).toList(),
                decisions,
                bendingLength / region.radius()))
        .leastKnown(start);
  }
}
