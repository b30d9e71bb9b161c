package dev.turnpike.model.newton;

/** A smooth cost to minimize within bounds, subject to rows. For one thread at a time. */
public interface NonlinearProgram {

  Shape shape();

  /** Returns the cost, and sets the rows. Any of them may be infinite or not a number. */
  double values(double[] x, double[] rows);

  /** Sets the values, their first derivatives, and the Hessian of the weighted sum of them all. */
  void differentiate(double[] x, double costWeight, double[] multipliers, Derivatives into);
}
