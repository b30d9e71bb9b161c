package dev.turnpike.model.newton;

/**
 * How far an iterate is from the first-order conditions of its barrier problem, in scaled units.
 *
 * @param infeasibility the sum of the rows' residuals
 * @param primal the largest of those, or their effect over the whole horizon if that is more
 */
record Optimality(double infeasibility, double primal, double dual, double complementarity) {
  /**
   * Also sets the residuals of the rows, and puts the gradient of the Lagrangian in the system's
   * step. The dual error is left at infinity if another is already above {@code ofInterest}.
   */
  static Optimality of(
      NewtonSystem system, BarrierStep step, double[] residuals, double ofInterest) {
    Iterate at = system.at;
    Scaling scaling = at.scaling;
    Inequalities inequalities = system.inequalities;
    double infeasibility = step.residuals(system.derivatives.rows, at.gap, residuals);
    double primal = 0;
    double drift = 0;
    for (int row = 0; row < residuals.length; row++) {
      double residual = Math.abs(residuals[row]) * scaling.perRowSize[row];
      primal = residual > primal ? residual : primal;
      drift += system.shape.inequality()[row] ? 0 : residual;
    }
    primal = Math.max(primal, drift * scaling.depth / Math.max(1, residuals.length));
    double[] gradient = system.dx;
    System.arraycopy(system.lagrangian, 0, gradient, 0, gradient.length);
    double complementarity = 0;
    for (int p = 0; p < inequalities.count; p++) {
      int i = inequalities.index[p];
      boolean isBound = p < inequalities.bounds;
      if (isBound) {
        gradient[i] -= inequalities.sign(p) * at.z[p];
      }
      double weight = scaling.barrierWeight[p];
      double error = Math.abs(at.z[p] * at.gap[p] - at.mu * weight);
      if (error > complementarity * weight) {
        double terms = at.z[p] * (isBound ? scaling.size[i] : scaling.rowSize[i]);
        complementarity = Math.max(complementarity, error / scaling.unit(weight, terms));
      }
    }
    double dual =
        Math.max(primal, complementarity) > ofInterest
            ? Double.POSITIVE_INFINITY
            : stationarity(system, gradient);
    return new Optimality(infeasibility, primal, dual, complementarity);
  }

  /** The largest entry of a gradient of the Lagrangian, in scaled units. */
  static double stationarity(NewtonSystem system, double[] gradient) {
    Scaling scaling = system.at.scaling;
    double largest = 0;
    for (int j = 0; j < gradient.length; j++) {
      double error = Math.abs(gradient[j]) * scaling.size[j];
      if (!(error <= largest * scaling.weight[j]) && scaling.size[j] != 0) {
        double terms = system.terms(j) * scaling.size[j];
        largest = Math.max(largest, error / scaling.unit(scaling.weight[j], terms));
      }
    }
    return largest;
  }

  double error() {
    return Math.max(primal, Math.max(dual, complementarity));
  }
}
