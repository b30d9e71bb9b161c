package dev.turnpike.solver.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes {@code g'y + y'By / 2} within bounds and with {@code rows * y <= limits}, by the dual
 * active-set method of Goldfarb and Idnani: from the free minimum, add one broken constraint at a
 * time, and drop any whose multiplier falls to 0 on the way.
 */
final class QuadraticProgram {
  private static final double ROUNDING = 1e-14;
  private static final double DEPENDENT = 1e-11;

  /** The minimizer, exactly on the bounds that bind, and a multiplier for each row. */
  record Solution(double[] point, double[] multipliers) {}

  /**
   * The constraints. Rows have length 1 or 0.
   *
   * @param slacks for each row, a breach to overlook where no step can mend it
   */
  record Region(
      double[] lower, double[] upper, double[][] rows, double[] limits, double[] slacks) {}

  private final Cholesky factor;
  private final Region region;
  private final int n;
  private final ActiveSet normals = new ActiveSet();

  /** Constraints are numbered: lower bounds, upper bounds, rows. */
  private final List<Integer> active = new ArrayList<>();

  private final BitSet settled = new BitSet();
  private final double[] multipliers;

  /** The point in the coordinates {@code z = Ry}, in which B is the identity. */
  private final double[] z;

  private double[] y;

  private QuadraticProgram(Cholesky factor, double[] gradient, Region region) {
    this.factor = factor;
    this.region = region;
    n = gradient.length;
    multipliers = new double[2 * n + region.rows().length];
    z = factor.forward(Vectors.scaled(-1, gradient));
    y = factor.backward(z);
  }

  /** The solution, or null if no point meets the constraints. */
  static @Nullable Solution solve(Cholesky factor, double[] gradient, Region region) {
    return new QuadraticProgram(factor, gradient, region).solve();
  }

  private @Nullable Solution solve() {
    for (int additions = 0; additions < 10 * n + 100; additions++) {
      int broken = mostBroken();
      if (broken < 0) {
        refine();
        broken = mostBroken();
      }
      if (broken < 0) {
        return solution();
      }
      if (!enforce(broken)) {
        return null;
      }
    }
    return null;
  }

  /** Bounds come first, since they cost little to check. */
  private int mostBroken() {
    int bound = mostBroken(0, 2 * n, 0);
    return bound >= 0 ? bound : mostBroken(2 * n, multipliers.length, ROUNDING * Vectors.norm(y));
  }

  private int mostBroken(int from, int to, double noise) {
    int worst = -1;
    double largest = 0;
    for (int k = settled.nextClearBit(from); k < to; k = settled.nextClearBit(k + 1)) {
      double breach = breach(k);
      if (breach > largest && (k < 2 * n || breach > Math.min(noise, region.slacks()[k - 2 * n]))) {
        largest = breach;
        worst = k;
      }
    }
    return worst;
  }

  private double breach(int k) {
    if (k < 2 * n) {
      return k < n ? region.lower()[k] - y[k] : y[k - n] - region.upper()[k - n];
    }
    return Vectors.dot(region.rows()[k - 2 * n], y) - region.limits()[k - 2 * n];
  }

  private boolean enforce(int k) {
    double[] normal = factor.forward(normal(k));
    double breach = breach(k);
    while (true) {
      ActiveSet.Projection projection = normals.project(normal);
      double[] combination = normals.combination(projection);
      double length = Vectors.norm(projection.residual());
      boolean dependent = length <= DEPENDENT * Vectors.norm(normal);
      if (dependent && multipliers[k] == 0 && isNegligible(k)) {
        settled.set(k);
        return true;
      }
      double full = dependent ? Double.POSITIVE_INFINITY : breach / (length * length);
      int blocking = -1;
      double step = full;
      for (int j = 0; j < combination.length; j++) {
        if (combination[j] > 0 && multipliers[active.get(j)] < step * combination[j]) {
          step = multipliers[active.get(j)] / combination[j];
          blocking = j;
        }
      }
      if (!Double.isFinite(step)) {
        return false;
      }
      for (int j = 0; j < combination.length; j++) {
        multipliers[active.get(j)] =
            Math.max(0, multipliers[active.get(j)] - step * combination[j]);
      }
      multipliers[k] += step;
      if (!dependent) {
        Vectors.addScaled(z, -step, projection.residual());
        breach -= step * length * length;
      }
      if (blocking < 0) {
        normals.add(projection);
        active.add(k);
        settled.set(k);
        y = factor.backward(z);
        return true;
      }
      multipliers[active.remove(blocking)] = 0;
      normals.remove(blocking);
      settled.clear();
      active.forEach(settled::set);
    }
  }

  /** Whether a constraint that the active ones already decide is broken by rounding alone. */
  private boolean isNegligible(int k) {
    refine();
    double slack =
        k < 2 * n
            ? ROUNDING * (region.upper()[k % n] - region.lower()[k % n])
            : region.slacks()[k - 2 * n];
    return breach(k) <= slack + DEPENDENT * Vectors.norm(y);
  }

  /** Removes the rounding that the long way from the free minimum left in the active rows. */
  private void refine() {
    double[] correction = normals.reaching(active.stream().mapToDouble(this::breach).toArray(), n);
    Vectors.addScaled(z, -1, correction);
    Vectors.addScaled(y, -1, factor.backward(correction));
  }

  private double[] normal(int k) {
    if (k >= 2 * n) {
      return region.rows()[k - 2 * n];
    }
    double[] unit = new double[n];
    unit[k % n] = k < n ? -1 : 1;
    return unit;
  }

  private Solution solution() {
    for (int k : active) {
      if (k < 2 * n) {
        y[k % n] = k < n ? region.lower()[k] : region.upper()[k - n];
      }
    }
    return new Solution(y, Arrays.copyOfRange(multipliers, 2 * n, multipliers.length));
  }
}
