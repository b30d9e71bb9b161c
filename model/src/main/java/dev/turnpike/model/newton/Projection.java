package dev.turnpike.model.newton;

import dev.turnpike.model.problem.Score;
import java.util.Arrays;

/** The shortest move that makes a point meet its rows. Whatever is on a bound stays there. */
final class Projection {
  private static final int MOST_STEPS = 12;

  /** Well within the tolerance, so that the rounding of a simulation cannot undo it. */
  private static final double MET = Score.TOLERANCE / 100;

  private Projection() {}

  /** Moves the iterate, which must have been scaled, and returns the steps that it took or -1. */
  static int run(NewtonSystem system) {
    Iterate at = system.at;
    Shape shape = system.shape;
    double[] free = at.scaling.size.clone();
    Arrays.fill(system.stiffness, 0);
    for (int steps = 0; steps < MOST_STEPS && system.linearize(); steps++) {
      boolean met = true;
      for (int row = 0; row < at.y.length; row++) {
        double value = system.derivatives.rows[row];
        if (value > 0 || !shape.inequality()[row]) {
          system.stiffness[row] = at.scaling.firmness[row];
          double rounding = LineSearch.ROUNDING * at.scaling.rowSize[row];
          double size = at.scaling.rowSize[row];
          double smallness = size > 0 ? Math.min(1, size / Score.SMALL) : 1;
          met &=
              Math.abs(value)
                  <= Math.max(rounding, (steps == 0 ? Score.TOLERANCE : MET) * smallness);
        }
        system.dy[row] = system.stiffness[row] > 0 ? -value : 0;
      }
      for (int j = 0; j < free.length; j++) {
        free[j] = at.x[j] == shape.lower()[j] || at.x[j] == shape.upper()[j] ? 0 : free[j];
      }
      if (met || !system.factorLeastSquares(free)) {
        return met ? steps : -1;
      }
      Arrays.fill(system.dx, 0);
      system.solve();
      for (int j = 0; j < free.length; j++) {
        double moved = at.x[j] + (free[j] == 0 ? 0 : system.dx[j]);
        at.x[j] = Math.max(shape.lower()[j], Math.min(shape.upper()[j], moved));
      }
    }
    return -1;
  }
}
