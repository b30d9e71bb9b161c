package dev.turnpike.model.problem;

/**
 * How good a point is. Feasible points come first, by cost; then infeasible ones, by violation;
 * then those that failed.
 *
 * @param cost the objective, negated if it is maximized; NaN if the point failed
 * @param violation the largest excess over a constraint, less rounding, and magnified where the
 *     terms are tiny. For a point that failed, the periods it did not last, which leads a search
 *     out of a region where all points fail.
 */
public record Score(double cost, double violation) implements Comparable<Score> {
  /** The excess up to which a constraint holds. */
  public static final double TOLERANCE = 1e-9;

  /** The share of a constraint's terms that is rounding, and so is not counted as excess. */
  public static final double ROUNDING = 1e-12;

  /**
   * A constraint whose terms are smaller than this has a tolerance that is smaller in proportion.
   */
  public static final double SMALL = 1e-2;

  /** A cost of this size has overflowed, or is about to. */
  private static final double OVERFLOW = 1e100;

  public static final Score WORST = new Score(Double.NaN, Double.POSITIVE_INFINITY);

  /** In place of the periods lost, for a point that meets its constraints at a cost of -inf. */
  public static final double UNBOUNDED = -1;

  public boolean unbounded() {
    return failed() && violation == UNBOUNDED;
  }

  public boolean failed() {
    return Double.isNaN(cost);
  }

  public boolean feasible() {
    return !failed() && violation <= TOLERANCE;
  }

  /** Whether this is as good as the leader, but for so much cost or a trace of violation. */
  public boolean agreesWith(Score leader, double allowed) {
    if (failed() || feasible() != leader.feasible()) {
      return false;
    }
    return feasible() ? cost - leader.cost <= allowed : violation <= leader.violation * (1 + 1e-4);
  }

  public boolean beats(Score other) {
    return compareTo(other) < 0;
  }

  @Override
  public int compareTo(Score other) {
    return compare(other, TOLERANCE);
  }

  /** The same order, with violations up to {@code slack} counting as none. */
  public int compare(Score other, double slack) {
    if (failed() != other.failed()) {
      return failed() ? 1 : -1;
    }
    boolean byViolation = failed() || violation > slack || other.violation > slack;
    if (byViolation && violation != other.violation) {
      return violation < other.violation ? -1 : 1;
    }
    return cost < other.cost ? -1 : cost > other.cost ? 1 : 0;
  }

  public boolean hasOverflowed() {
    return feasible() && Math.abs(cost) >= OVERFLOW;
  }
}
