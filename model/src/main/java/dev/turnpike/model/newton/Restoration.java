package dev.turnpike.model.newton;

import java.util.Arrays;

/** The restoration phase: the same interior-point method, on the {@link LeastExcess} problem. */
final class Restoration {
  private static final double LAST_MU = 1e-9;

  /** The excess starts this share above the largest, so that its rows have room. */
  private static final double ROOM = 0.1;

  final InteriorPoint method;
  private final LeastExcess problem;
  private final NewtonSystem outer;

  Restoration(NewtonSystem outer) {
    this.outer = outer;
    problem = new LeastExcess(outer.program, outer.derivatives);
    method = new InteriorPoint(problem);
  }

  /**
   * Starts from the outer iterate, and returns whether the program is defined there. Unless {@code
   * scaled}, excesses are compared in the model's own units, as results report them.
   */
  boolean begin(double mu, boolean scaled) {
    Iterate from = outer.at;
    Iterate at = method.at;
    double[] units = problem.units;
    outer.values(from.x, outer.derivatives.rows);
    Arrays.setAll(
        units, row -> scaled ? from.scaling.rowSize[row] : Math.signum(from.scaling.rowSize[row]));
    double excess = problem.largest(outer.derivatives.rows);
    if (!scaled && excess > 0) {
      Arrays.setAll(units, row -> units[row] * excess);
    }
    int last = from.x.length;
    System.arraycopy(from.x, 0, at.x, 0, last);
    at.x[last] = (1 + ROOM) * Math.max(0, problem.largest(outer.derivatives.rows));
    System.arraycopy(from.scaling.size, 0, at.scaling.size, 0, last);
    at.scaling.size[last] = 1;
    at.scaling.leastTotalWeight = Double.POSITIVE_INFINITY;
    Arrays.setAll(at.scaling.rowSize, row -> from.scaling.rowSize[problem.sourceOf(row)]);
    at.mu = mu;
    return StartingPoint.prepare(method, false);
  }

  InteriorPoint.Progress iterate() {
    return method.iterate(LAST_MU);
  }

  /** How far the rows and dynamics are from holding, when the last iteration began. */
  double infeasibility() {
    return Math.max(0, method.system.derivatives.cost) + method.optimality.primal();
  }

  /** Hands the point, and what is free in it, back to the outer iterate. */
  void handBack() {
    Iterate to = outer.at;
    System.arraycopy(method.at.x, 0, to.x, 0, to.x.length);
    System.arraycopy(method.at.scaling.size, 0, to.scaling.size, 0, to.x.length);
    System.arraycopy(problem.units, 0, to.scaling.rowSize, 0, to.y.length);
    to.scaling.leastTotalWeight = Double.POSITIVE_INFINITY;
  }

  void transfer(Transfer transfer) {
    method.at.transfer(transfer);
    transfer.move(problem.units);
  }
}
