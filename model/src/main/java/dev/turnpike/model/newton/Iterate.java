package dev.turnpike.model.newton;

/** All that the interior-point method carries from one step to the next. */
final class Iterate {
  final double[] x;

  /** The multiplier of each row. */
  final double[] y;

  /**
   * For each of the {@link Inequalities}. It is kept apart from x, so that it never rounds to 0.
   */
  final double[] gap;

  /** The multiplier of each of those. That of a row is in {@link #y} as well. */
  final double[] z;

  final Scaling scaling;
  final Filter filter = new Filter();

  /** The barrier parameter, in units of each inequality's weight. */
  double mu;

  /** The barrier term, from 0 when the filter was last cleared. */
  double barrier;

  /** The scale of infeasibility for the filter: that when it was last cleared, and at least 1. */
  double firstInfeasibility;

  /** The last multiple of the identity that corrected the inertia. */
  double shift;

  /**
   * Whether steps are bent to follow the rows, which they are in a descent that stays near its
   * start, or once a straight one has failed.
   */
  boolean curved;

  /** Steps in a row that were cut very short. */
  int shortSteps;

  Iterate(Shape shape, Inequalities inequalities) {
    x = new double[shape.unknowns()];
    y = new double[shape.rows()];
    gap = new double[inequalities.count];
    z = new double[inequalities.count];
    scaling = new Scaling(shape, inequalities);
  }

  /** By how much one of the inequalities may exceed 0 in the present barrier problem. */
  double relaxation(int inequality) {
    return mu * scaling.relaxation[inequality];
  }

  void transfer(Transfer transfer) {
    transfer.move(x);
    transfer.move(y);
    transfer.move(gap);
    transfer.move(z);
    scaling.transfer(transfer);
    filter.transfer(transfer);
    mu = transfer.move(mu);
    barrier = transfer.move(barrier);
    firstInfeasibility = transfer.move(firstInfeasibility);
    shift = transfer.move(shift);

    curved = transfer.move(curved ? 1 : 0) == 1;
    shortSteps = transfer.move(shortSteps);
  }
}
