package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Box;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A trust region: the offsets from a centre that its metric maps into a ball of this radius. */
record Region(Samples samples, Sample centre, Metric metric, double radius) {
  /** Offsets within this share of the radius of a bound are put on it. */
  private static final double ON_BOUND = 1e-7;

  /** A point within this share of the radius of the centre shows only rounding. */
  static final double TOO_CLOSE = 1e-6;

  int dimension() {
    return metric.axes().length;
  }

  double[] inBall(double[] point) {
    return metric.inBall(samples.offset(centre.point(), point), radius);
  }

  double[] point(double[] z) {
    double[] offset = metric.offset(z, radius);
    return samples
        .box()
        .snapped(samples.moved(centre.point(), offset), ON_BOUND * Vectors.norm(offset));
  }

  /** What every point must keep to, as rows in the ball's coordinates. */
  List<Quadratic> limits() {
    return Stream.concat(bounds().stream(), failures().stream()).toList();
  }

  /** A point on its edge, in this direction or the opposite: whichever its limits leave more of. */
  double[] edge(double[] direction) {
    double[] unit = Vectors.scaled(1 / Vectors.norm(direction), direction);
    List<Quadratic> limits = limits();
    return point(
        limits.stream().allMatch(limit -> limit.at(unit) <= 0)
            ? unit
            : Stream.of(-1.0, 1.0)
                .map(
                    sign ->
                        Subproblem.solve(
                                Quadratic.linear(0, Vectors.scaled(sign, unit)), List.of(), limits)
                            .step())
                .max(Comparator.comparingDouble(z -> Math.abs(Vectors.dot(z, unit))))
                .orElseThrow());
  }

  private List<Quadratic> bounds() {
    Box box = samples.box();
    double[] below = samples.offset(centre.point(), box.least());
    double[] above = samples.offset(centre.point(), box.most());
    List<Quadratic> rows = new ArrayList<>();
    for (int k = 0; k < below.length; k++) {
      double[] slope = metric.slope(k, radius);
      rows.add(Quadratic.linear(below[k], Vectors.scaled(-1, slope)));
      rows.add(Quadratic.linear(-above[k], slope));
    }
    return rows.stream().filter(row -> row.value() + row.variation() > 0).toList();
  }

  /** Rows that keep a step nearer to the centre than to any point that failed. */
  private List<Quadratic> failures() {
    return samples.all().stream()
        .filter(
            sample ->
                sample.score().failed() && samples.haveSameIntegers(sample.point(), centre.point()))
        .map(sample -> inBall(sample.point()))
        .filter(z -> Vectors.norm(z) < 2)
        .sorted(Comparator.comparingDouble(Vectors::norm))
        .limit(4L * dimension())
        .map(z -> Quadratic.linear(-Vectors.dot(z, z) / 2, z))
        .toList();
  }

  /** The nearest samples that a model can take, nearest first. */
  List<Sample> nearest(int most) {
    record Near(Sample sample, double distance) {}
    List<Near> near = new ArrayList<>();
    for (Sample sample : samples.all()) {
      if (sample.isLike(centre) && samples.haveSameIntegers(sample.point(), centre.point())) {
        near.add(new Near(sample, Vectors.norm(inBall(sample.point()))));
      }
    }
    return near.stream()
        .filter(each -> each.distance() > TOO_CLOSE)
        .sorted(Comparator.comparingDouble(Near::distance))
        .limit(most)
        .map(Near::sample)
        .toList();
  }
}
