package dev.turnpike.model.period;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The least of a small, strictly convex quadratic under linear inequalities, by the dual method of
 * Goldfarb and Idnani (1983).
 */
final class QuadraticProgram {
  /** An excess of this share of a row's terms is rounding. */
  private static final double ROUNDING = 1e-13;

  /** A row that adds less than this share of its length to the active ones depends on them. */
  private static final double DEPENDENT = 1e-11;

  private static final int STEPS_PER_ROW = 10;

  /** Of each row; 0 unless it is active. */
  final double[] multipliers;

  final List<Integer> active = new ArrayList<>();

  private final Cholesky hessian;
  private final List<double[]> rows;
  private final double[] limits;

  /** The point times R, where the Hessian is R'R. There the quadratic is a squared distance. */
  private final double[] y;

  private final double[][] normals;

  /** Each row times the point is to be at most its limit. */
  QuadraticProgram(Cholesky hessian, double[] gradient, List<double[]> rows, double[] limits) {
    this.hessian = hessian;
    this.rows = rows;
    this.limits = limits;
    y = Vectors.scaled(-1, hessian.forward(gradient));
    multipliers = new double[rows.size()];
    normals = new double[rows.size()][];
  }

  /** Null if the rows contradict each other. */
  double @Nullable [] solve() {
    for (int steps = 0; ; steps++) {
      double[] point = hessian.backward(y);
      int missed = mostMissed(point);
      if (missed < 0 || steps > STEPS_PER_ROW * rows.size()) {
        return point;
      }
      if (!activate(missed)) {
        return null;
      }
    }
  }

  private int mostMissed(double[] point) {
    int missed = -1;
    double most = 0;
    for (int k = 0; k < rows.size(); k++) {
      double reached = Vectors.dot(rows.get(k), point);
      double excess = reached - limits[k];
      if (excess > most && excess > ROUNDING * Math.abs(limits[k]) && !active.contains(k)) {
        most = excess;
        missed = k;
      }
    }
    return missed;
  }

  /** Raises a row's multiplier until it holds, and drops the rows whose own reach 0 meanwhile. */
  private boolean activate(int row) {
    double[] normal = hessian.forward(rows.get(row));
    normals[row] = normal;
    while (true) {
      double[] shares = sharesOfActive(normal);
      double[] direction = normal.clone();
      double length = Double.POSITIVE_INFINITY;
      int blocking = -1;
      for (int a = 0; a < shares.length; a++) {
        Vectors.addScaled(direction, -shares[a], normals[active.get(a)]);
        if (shares[a] > 0 && multipliers[active.get(a)] / shares[a] < length) {
          length = multipliers[active.get(a)] / shares[a];
          blocking = a;
        }
      }
      double gain = Vectors.dot(direction, normal);
      boolean independent = gain > DEPENDENT * Vectors.dot(normal, normal);
      double excess = Vectors.dot(normal, y) - limits[row];
      if (independent && excess / gain <= length) {
        length = excess / gain;
        blocking = -1;
      } else if (blocking < 0) {
        // Rounding alone may make one half of an equality miss the other.
        return excess <= ROUNDING * Vectors.norm(normal) * Vectors.norm(y);
      }
      Vectors.addScaled(y, independent ? -length : 0, direction);
      for (int a = 0; a < shares.length; a++) {
        multipliers[active.get(a)] -= length * shares[a];
      }
      multipliers[row] += length;
      if (blocking < 0) {
        active.add(row);
        return true;
      }
      multipliers[active.remove(blocking)] = 0;
    }
  }

  /** The combination of the active normals that is nearest to this one. */
  private double[] sharesOfActive(double[] normal) {
    int count = active.size();
    double[] lengths = new double[count];
    Arrays.setAll(lengths, a -> Vectors.norm(normals[active.get(a)]));
    double[][] gram = new double[count][count];
    double[] along = new double[count];
    for (int a = 0; a < count; a++) {
      along[a] = Vectors.dot(normals[active.get(a)], normal) / lengths[a];
      for (int b = 0; b < count; b++) {
        gram[a][b] =
            Vectors.dot(normals[active.get(a)], normals[active.get(b)]) / (lengths[a] * lengths[b]);
      }
    }
    Cholesky factor = Cholesky.of(gram, 0, 0);
    double[] shares = factor == null ? new double[count] : factor.solve(along);
    Arrays.setAll(shares, a -> shares[a] / lengths[a]);
    return shares;
  }
}
