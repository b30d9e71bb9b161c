package dev.turnpike.solver.trust;

import dev.turnpike.model.math.Cholesky;
import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Minimizes a quadratic within the unit ball, subject to others being at most 0, or as near to that
 * as the ball allows.
 *
 * <p>Each row is elastic: it may be missed at a high price. A logarithmic barrier then makes the
 * whole one smooth function, and Newton's method follows its minimum as the barrier fades. So rows
 * that contradict each other, or that form an equality, need no care.
 */
final class Subproblem {
  /**
   * The price of missing a row, where it and the cost both vary by about 1. A limit on the step
   * itself costs more.
   */
  private static final double PRICE = 1e3;

  private static final double LIMIT_PRICE = 1e3 * PRICE;

  private static final double FIRST_BARRIER = 0.1;
  private static final double LAST_BARRIER = 1e-17;
  private static final double DECAY = 0.2;

  /** The barrier has faded enough at this share of the change in the cost. */
  private static final double ACCURACY = 1e-6;

  /**
   * A step must gain this share of what it promises. One that promises less than the second share
   * of the barrier is the last.
   */
  private static final double ARMIJO = 0.1;

  private static final double CENTRED = 0.05;
  private static final double LEAST_SHIFT = 1e-14;
  private static final int MOST_STEPS = 20;
  private static final int MOST_HALVINGS = 40;

  /** A step, and the multiplier of each constraint. */
  record Solution(double[] step, double[] multipliers) {}

  private final Quadratic cost;
  private final List<Quadratic> rows = new ArrayList<>();
  private final int constraints;
  private final int n;
  private double barrier = FIRST_BARRIER;
  private double[] z;

  private Subproblem(Quadratic cost, List<Quadratic> constraints, List<Quadratic> limits) {
    this.cost = new Quadratic(0, cost.gradient(), cost.hessian()).times(1 / unit(cost));
    constraints.forEach(row -> rows.add(row.times(PRICE / unit(row))));
    limits.forEach(row -> rows.add(row.times(LIMIT_PRICE / unit(row))));
    this.constraints = constraints.size();
    n = cost.gradient().length;
    z = new double[n];
  }

  private static double unit(Quadratic function) {
    return function.variation() > Double.MIN_NORMAL ? function.variation() : 1;
  }

  /** {@code limits} are rows that the step must keep to, and that the origin does. */
  static Solution solve(Quadratic cost, List<Quadratic> constraints, List<Quadratic> limits) {
    Subproblem problem = new Subproblem(cost, constraints, limits);
    problem.follow();
    double[] multipliers = problem.multipliers();
    Arrays.setAll(multipliers, j -> multipliers[j] * PRICE * unit(cost) / unit(constraints.get(j)));
    return new Solution(problem.z, multipliers);
  }

  private void follow() {
    while (true) {
      int steps = 0;
      while (steps < MOST_STEPS && descend()) {
        steps++;
      }
      if (barrier <= Math.max(LAST_BARRIER, ACCURACY * Math.abs(cost.at(z)))) {
        return;
      }
      barrier *= DECAY;
    }
  }

  /** The two sides of an equality pull against each other, and only their difference counts. */
  private double[] multipliers() {
    double[] pulls =
        IntStream.range(0, constraints).mapToDouble(j -> pull(rows.get(j).at(z))).toArray();
    List<double[]> slopes = rows.stream().limit(constraints).map(row -> row.slope(z)).toList();
    for (int j = 0; j < constraints; j++) {
      for (int k = 0; k < j; k++) {
        double[] sum = slopes.get(j).clone();
        Vectors.addScaled(sum, 1, slopes.get(k));
        double shared =
            Vectors.norm(sum) <= ACCURACY * Vectors.norm(slopes.get(j))
                ? Math.min(pulls[j], pulls[k])
                : 0;
        pulls[j] -= shared;
        pulls[k] -= shared;
      }
    }
    return pulls;
  }

  /** One damped Newton step. Returns whether another is worth taking. */
  private boolean descend() {
    double room = 1 - Vectors.dot(z, z);
    double[] slope = cost.slope(z);
    double[][] curvature = new double[n][n];
    cost.addCurvature(curvature, 1);
    Vectors.addScaled(slope, 2 * barrier / room, z);
    Quadratic.addSquare(curvature, 4 * barrier / (room * room), z);
    for (int i = 0; i < n; i++) {
      curvature[i][i] += 2 * barrier / room;
    }
    for (Quadratic row : rows) {
      double excess = row.at(z);
      double[] own = row.slope(z);
      double root = root(excess);
      Vectors.addScaled(slope, pull(excess), own);
      row.addCurvature(curvature, pull(excess));
      Quadratic.addSquare(curvature, 1 / (4 * barrier * root * (1 + root)), own);
    }
    double[] step = Vectors.scaled(-1, solvePositive(curvature, slope));
    double gain = -Vectors.dot(slope, step);
    double before = merit(z);
    double share = 1;
    for (int k = 0; k < MOST_HALVINGS && gain > 0; k++, share /= 2) {
      double[] trial = z.clone();
      Vectors.addScaled(trial, share, step);
      if (merit(trial) <= before - ARMIJO * share * gain) {
        z = trial;
        return gain > CENTRED * barrier;
      }
    }
    return false;
  }

  /** With the least of a rising series of shifts that makes the matrix positive definite. */
  private double[] solvePositive(double[][] matrix, double[] right) {
    double size = IntStream.range(0, n).mapToDouble(i -> Math.abs(matrix[i][i])).max().orElse(1);
    double[][] scaled =
        Stream.of(matrix).map(row -> Vectors.scaled(1 / size, row)).toArray(double[][]::new);
    for (double shift = 0;
        shift < Double.MAX_VALUE;
        shift = Math.max(4 * shift, Math.max(LEAST_SHIFT, barrier / size))) {
      Cholesky factor = Cholesky.of(scaled, shift, n);
      if (factor != null) {
        return Vectors.scaled(1 / size, factor.solve(right));
      }
    }
    return new double[n];
  }

  private double merit(double[] at) {
    double room = 1 - Vectors.dot(at, at);
    if (!(room > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = -Logarithm.NATURAL.of(room);
    for (Quadratic row : rows) {
      double excess = row.at(at);
      sum += hinge(excess) - Logarithm.NATURAL.of(1 + root(excess));
    }
    return cost.at(at) + barrier * sum;
  }

  private double root(double excess) {
    double u = excess / (2 * barrier);
    return Math.sqrt(1 + u * u);
  }

  /** A smooth version of max(0, excess), in units of the barrier. */
  private double hinge(double excess) {
    double u = excess / (2 * barrier);
    return u > 0 ? u + root(excess) : 1 / (root(excess) - u);
  }

  /** The slope of a row's term in its excess, from 0 to 1. */
  private double pull(double excess) {
    return (1 + hinge(excess)) / (2 * (1 + root(excess)));
  }
}
