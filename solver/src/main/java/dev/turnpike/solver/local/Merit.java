package dev.turnpike.solver.local;

import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;

/**
 * What a step must lower: the cost plus a penalty on each excess, or while restoring feasibility
 * the largest excess alone.
 *
 * @param penalties by column, with the weight of the cost first
 */
record Merit(double[] penalties) {
  private static final double SAFETY = 1.5;

  /** Penalties above the new multipliers, which forget the old ones by halves (Powell's rule). */
  Merit updated(double[] weights, Space space) {
    double[] next = weights.clone();
    for (int row = 0; row < space.rows(); row++) {
      int opposite = space.opposites()[row];
      double needed =
          SAFETY
              * Math.max(
                  weights[1 + row], opposite == Space.NO_OPPOSITE ? 0 : weights[1 + opposite]);
      next[1 + row] =
          penalties.length == 0 ? needed : Math.max(needed, (needed + penalties[1 + row]) / 2);
    }
    return new Merit(next);
  }

  /** Infinite for a point that failed. */
  double of(double[] values) {
    Score score = RowsOutcome.scoreIn(values);
    if (score.failed()) {
      return Double.POSITIVE_INFINITY;
    }
    if (penalties[0] == 0) {
      return score.violation();
    }
    double penalty = 0;
    for (int column = 1; column < values.length; column++) {
      penalty += penalties[column] * Math.max(0, values[column]);
    }
    return values[0] + penalty;
  }

  /** The fall that the first derivatives promise for a step. */
  double promised(double[] values, Linearization slopes, double[] step) {
    double fall = 0;
    double violation = 0;
    for (int k = 0; k < slopes.columns().length; k++) {
      int column = slopes.columns()[k];
      double change = Vectors.dot(slopes.gradients()[k], step);
      double excess = k == 0 ? 0 : Math.max(0, values[column] + change);
      violation = Math.max(violation, excess);
      fall += k == 0 ? -change : penalties[column] * (Math.max(0, values[column]) - excess);
    }
    return penalties[0] == 0 ? of(values) - violation : fall;
  }

  /** The change that rounding alone could make at an iterate. */
  double noise(Iterate at, double[] coordinates, Linearization slopes) {
    double size = Math.abs(of(at.values()));
    for (int k = 1; k < slopes.columns().length; k++) {
      double penalty = penalties[slopes.columns()[k]];
      for (int i = 0; i < coordinates.length && penalty > 0; i++) {
        size += penalty * Math.abs(slopes.gradients()[k][i] * coordinates[i]);
      }
    }
    return 8 * Math.ulp(size);
  }
}
