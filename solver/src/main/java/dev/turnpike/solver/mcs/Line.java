package dev.turnpike.solver.mcs;

import static java.util.Objects.requireNonNull;

import dev.turnpike.solver.mcs.Costs.Valued;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/** A search along a line by parabolas, with golden sections where those cannot be trusted. */
final class Line {
  private static final double GOLDEN = 0.3819660112501051;

  /**
   * The search ends when a parabola predicts a gain below this share of the differences beside the
   * best point.
   */
  private static final double SATURATION = 0.1;

  private final Costs costs;
  private final Valued origin;
  private final double[] direction;
  private final double low;
  private final double high;
  private final TreeMap<Double, Valued> tried = new TreeMap<>();
  private double best;

  /** The line runs from the origin, either way, as far as the box allows. */
  Line(Costs costs, Valued origin, double[] direction) {
    this.costs = costs;
    this.origin = origin;
    this.direction = direction;
    double from = Double.NEGATIVE_INFINITY;
    double to = Double.POSITIVE_INFINITY;
    for (int i = 0; i < direction.length; i++) {
      if (direction[i] != 0) {
        double a = (costs.box().lower()[i] - origin.point()[i]) / direction[i];
        double b = (costs.box().upper()[i] - origin.point()[i]) / direction[i];
        from = Math.max(from, Math.min(a, b));
        to = Math.min(to, Math.max(a, b));
      }
    }
    low = Math.min(0, from);
    high = Math.max(0, to);
    tried.put(0.0, origin);
  }

  Valued best() {
    return at(best);
  }

  /** Tries the point so many steps along, and returns its value. */
  double visit(double multiple) {
    double at = Math.max(low, Math.min(high, multiple)) + 0.0;
    if (!tried.containsKey(at)) {
      double[] point = origin.along(direction, at);
      Arrays.setAll(point, i -> costs.box().clamp(i, point[i]));
      tried.put(at, costs.of(point));
      best = at(at).value() < best().value() ? at : best;
    }
    return at(at).value();
  }

  /** Goes on from at least two points, until it is saturated or has so many. */
  void refine(int mostPoints) {
    for (int before = 0; tried.size() > before && tried.size() < mostPoints && tried.size() > 1; ) {
      before = tried.size();
      visit(next());
    }
  }

  /** The two points nearest to the best, on either side if there are both. */
  List<Valued> neighbours() {
    return beside().stream().map(this::at).toList();
  }

  private List<Double> beside() {
    Double left = tried.lowerKey(best);
    Double right = tried.higherKey(best);
    return left != null && right != null
        ? List.of(left, right)
        : (left == null ? tried.tailMap(best, false) : tried.headMap(best, false).descendingMap())
            .keySet().stream().limit(2).toList();
  }

  private double next() {
    List<Double> beside = beside();
    double near = beside.get(0);
    boolean atLimit = best == low || best == high;
    if (beside.size() == 1) {
      return atLimit ? best + GOLDEN * (near - best) : best + (best - near);
    }
    double far = beside.get(1);
    double nearRise = at(near).value() - best().value();
    double farRise = at(far).value() - best().value();
    Parabola fit = Parabola.through(best, near, nearRise, far, farRise);
    boolean bracketed = (near - best) * (far - best) < 0;
    double lowest =
        bracketed
            ? fit.lowest(near, far)
            : fit.lowest(near, atLimit ? best : best + 4 * (best - near));
    if (fit.curvature() == 0 && fit.slope() == 0) {
      return bracketed && nearRise + farRise > 0
          ? best + GOLDEN * ((best - near > far - best ? near : far) - best)
          : best;
    }
    return -fit.rise(lowest)
            <= SATURATION
                * Math.min(
                    Math.min(nearRise, farRise),
                    Math.max(
                        origin.value() - best().value(), SATURATION * Math.min(nearRise, farRise)))
        ? best
        : lowest;
  }

  private Valued at(double multiple) {
    return requireNonNull(tried.get(multiple));
  }
}
