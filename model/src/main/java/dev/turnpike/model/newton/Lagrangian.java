package dev.turnpike.model.newton;

import java.util.Arrays;

/**
 * The Lagrangian at a point, whatever method found it.
 *
 * @param multipliers of the rows: those that best cancel the gradient in the unknowns that are off
 *     their bounds, with none below 0 for an inequality
 * @param gradient what is left of the cost's gradient with them
 * @param stationarity the largest part of that which a step could follow, in scaled units
 */
public record Lagrangian(double[] multipliers, double[] gradient, double stationarity) {
  /** A row binds if it is this near 0. */
  private static final double BINDING = 1e-7;

  private static final int MOST_FITS = 30;

  /** The unknowns in {@code held} count as on a bound. */
  public static Lagrangian at(NonlinearProgram program, Start point, boolean[] held) {
    NewtonSystem system = new NewtonSystem(program);
    Iterate at = system.at;
    Shape shape = system.shape;
    point.scaleInto(system);
    double[] free = at.scaling.size.clone();
    for (int j = 0; j < free.length; j++) {
      boolean bound = held[j] || at.x[j] <= shape.lower()[j] || at.x[j] >= shape.upper()[j];
      free[j] = bound ? 0 : free[j];
    }
    Arrays.setAll(
        system.stiffness,
        row ->
            shape.inequality()[row] && system.derivatives.rows[row] < -BINDING
                ? 0
                : at.scaling.firmness[row]);
    for (int fits = 0; fits < MOST_FITS && system.factorLeastSquares(free); fits++) {
      Arrays.fill(at.y, 0);
      // The second pass makes up for the give in the rows.
      fit(system, free);
      fit(system, free);
      if (!releaseNegative(system)) {
        break;
      }
    }
    releaseNegative(system);
    system.linearize();
    double[] open = system.lagrangian.clone();
    for (int j = 0; j < open.length; j++) {
      boolean blocked = open[j] > 0 ? at.x[j] <= shape.lower()[j] : at.x[j] >= shape.upper()[j];
      open[j] = held[j] || blocked ? 0 : open[j];
    }
    return new Lagrangian(at.y, system.lagrangian, Optimality.stationarity(system, open));
  }

  private static void fit(NewtonSystem system, double[] free) {
    system.updateLagrangian();
    Arrays.setAll(system.dx, j -> free[j] == 0 ? 0 : -system.lagrangian[j]);
    Arrays.fill(system.dy, 0);
    system.solve();
    Arrays.setAll(system.at.y, row -> system.at.y[row] + system.dy[row]);
  }

  private static boolean releaseNegative(NewtonSystem system) {
    boolean any = false;
    for (int row = 0; row < system.stiffness.length; row++) {
      if (system.shape.inequality()[row] && system.at.y[row] < 0) {
        system.stiffness[row] = 0;
        system.at.y[row] = 0;
        any = true;
      }
    }
    return any;
  }
}
