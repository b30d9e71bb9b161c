package dev.turnpike.model.recursive;

import dev.turnpike.model.problem.Score;

/** The right-hand side of the Bellman equation at one state and one choice of the controls. */
final class Expansion {
  /** The period's cost, and the discounted expected cost after it. */
  double cost;

  double later;

  /** The chance that the controls take a state out of its box. */
  double leaving;

  /** The excess over each constraint. */
  final double[] rows;

  /**
   * The derivatives in the controls. Those of second order include the constraints', times their
   * multipliers.
   */
  double[][] rowSlopes = {};

  double[] gradient = {};
  double[][] hessian = {};

  /** Of the largest state or control, by which rounding in the rows is judged. */
  double size;

  Expansion(int constraints) {
    rows = new double[constraints];
  }

  double value() {
    return cost + later;
  }

  /** The sum of the excesses. */
  double violation() {
    double sum = 0;
    for (double row : rows) {
      sum += row <= 0 ? 0 : row;
    }
    return sum;
  }

  boolean isDefined() {
    return Double.isFinite(value() + violation());
  }

  boolean isFeasible() {
    return isDefined() && violation() <= Score.TOLERANCE + Score.ROUNDING * size;
  }

  /** Feasible ones come first, by value; then the others that are defined, by violation. */
  boolean beats(Expansion other) {
    if (!isDefined() || !other.isDefined()) {
      return isDefined();
    }
    return (isFeasible() && other.isFeasible())
        ? value() < other.value()
        : violation() < other.violation();
  }
}
