package dev.turnpike.model.newton;

import dev.turnpike.model.math.Vectors;
import java.util.Arrays;

/**
 * Moves an interior solution exactly onto the bounds and rows that bind. It takes Newton steps with
 * those as equalities, adding any that are crossed and releasing any whose multiplier changes sign.
 */
final class ActiveSetFinish {
  private static final int MOST_STEPS = 12;

  /** In scaled units: an error that is rounding, and one that will do once the steps are tiny. */
  private static final double ROUNDING = 1e-12;

  private static final double SMALL_ERROR = 1e-9;
  private static final double TINY_STEP = 1e-6;

  /** With a larger error than this, the steps have left the answer behind. */
  private static final double LOST = 1e3;

  /** A row is crossed if it exceeds this share of its size. */
  private static final double CROSSED = 1e-14;

  /**
   * A step with no barrier closes the gap of what binds, and hardly changes the others (Tapia's
   * test). Where the slope vanishes on the bound, as that of a power does, it closes only a part.
   */
  private static final double CLOSING = 0.15;

  /** The share of the barrier's curvature that is kept, to pick one answer among equal ones. */
  private static final double DAMPING = 0.01;

  /** A limit on a state that the controls move only at second hand needs a stiffer row. */
  private static final double FIRMER = 1e5;

  private final NewtonSystem system;
  private final BarrierStep step;
  private final Iterate at;
  private final Scaling scaling;
  private final Inequalities inequalities;
  private final double[] interior;
  private final double[] free;
  private final boolean[] active;
  private final boolean[] released;
  private double stationarity = Double.NaN;

  /**
   * The system's iterate must solve a barrier problem with a small parameter, and be linearized.
   */
  ActiveSetFinish(NewtonSystem system, BarrierStep step) {
    this.system = system;
    this.step = step;
    at = system.at;
    scaling = at.scaling;
    inequalities = system.inequalities;
    interior = at.x.clone();
    free = scaling.size.clone();
    active = new boolean[inequalities.count];
    released = new boolean[inequalities.count];
  }

  /** Overwrites the iterate's x and y, and returns whether they now meet the conditions exactly. */
  boolean run() {
    if (!dropBarrier()) {
      return false;
    }
    double moved = Double.POSITIVE_INFINITY;
    double lastEffect = Double.POSITIVE_INFINITY;
    double lastError = Double.POSITIVE_INFINITY;
    double lastCost = Double.NaN;
    double noise = LineSearch.ROUNDING * (Math.abs(system.derivatives.cost) + scaling.totalWeight);
    for (int steps = 0; system.linearize(); steps++) {
      // Along a limit on a state, multipliers may never settle on signs though nothing moves.
      if (steps > 1
          && moved <= TINY_STEP
          && Math.abs(system.derivatives.cost - lastCost) <= noise
          && rowsHold()) {
        return true;
      }
      lastCost = system.derivatives.cost;
      boolean changed = steps > 0 && revise();
      if (changed && !system.linearize()) {
        return false;
      }
      double error = error();
      double effect = costOfResiduals();
      boolean settled = effect <= noise || effect > lastEffect / 2;
      lastEffect = effect;
      if (steps > 0
          && !changed
          && settled
          && error <= (moved <= TINY_STEP ? SMALL_ERROR : ROUNDING)) {
        return true;
      }
      boolean stuck = !changed && Double.isFinite(moved) && error > lastError / 2;
      lastError = error;
      if (steps == MOST_STEPS || stuck || !(error < LOST) || !factor()) {
        return false;
      }
      moved = move();
    }
    return false;
  }

  /** Takes the Newton step with no barrier, which also shows what binds. */
  private boolean dropBarrier() {
    at.mu = 0;

    double[] residuals = new double[at.y.length];
    step.residuals(system.derivatives.rows, at.gap, residuals);
    if (!step.factor()) {
      return false;
    }
    step.solve(residuals);
    Vectors.addScaled(at.x, 1, system.dx);
    Vectors.addScaled(at.y, 1, system.dy);
    for (int p = 0; p < active.length; p++) {
      set(p, step.gapShare[p] < -CLOSING);
    }
    return true;
  }

  private boolean rowsHold() {
    for (int row = 0; row < at.y.length; row++) {
      double value = system.derivatives.rows[row];
      if ((system.shape.inequality()[row] ? value : Math.abs(value))
          > ROUNDING * scaling.rowSize[row]) {
        return false;
      }
    }
    return true;
  }

  private double size(int p) {
    return (p < inequalities.bounds ? scaling.size : scaling.rowSize)[inequalities.index[p]];
  }

  private void set(int p, boolean binds) {
    int i = inequalities.index[p];
    if (p >= inequalities.bounds) {
      at.y[i] = binds ? at.y[i] : 0;
    } else if (binds) {
      at.x[i] = inequalities.limit[p];
      free[i] = 0;
    } else if (active[p]) {
      at.x[i] = interior[i];
      free[i] = scaling.size[i];
    }
    released[p] |= active[p] && !binds;
    active[p] = binds;
  }

  /** Releases what pulls the wrong way and adds the rows crossed. Returns whether there was any. */
  private boolean revise() {
    boolean changed = false;
    for (int p = 0; p < active.length; p++) {
      int i = inequalities.index[p];
      boolean isBound = p < inequalities.bounds;
      boolean binds = !isBound && system.derivatives.rows[i] > CROSSED * size(p);
      if (active[p]) {
        double pull = isBound ? inequalities.sign(p) * system.lagrangian[i] : at.y[i];
        double terms = isBound && pull < 0 ? system.terms(i) * size(p) : 0;
        binds = pull * size(p) >= -SMALL_ERROR * scaling.unit(scaling.barrierWeight[p], terms);
      }
      if (binds != active[p]) {
        set(p, binds);
        changed = true;
      }
    }
    return changed;
  }

  /** Also sets the right-hand side. */
  private double error() {
    for (int j = 0; j < free.length; j++) {
      system.dx[j] = free[j] == 0 ? 0 : -system.lagrangian[j];
    }
    Arrays.setAll(system.dy, row -> -system.derivatives.rows[row]);
    for (int p = inequalities.bounds; p < active.length; p++) {
      system.dy[inequalities.index[p]] *= active[p] ? 1 : 0;
    }
    double primal = 0;
    for (int row = 0; row < system.dy.length; row++) {
      double residual = Math.abs(system.dy[row]);
      primal = residual > primal * scaling.rowSize[row] ? residual / scaling.rowSize[row] : primal;
    }
    stationarity = Optimality.stationarity(system, system.dx);
    // Rows must hold more exactly than the rest, since their tolerance is absolute.
    return Math.max(primal * SMALL_ERROR / ROUNDING, stationarity);
  }

  /** The scaled error in the first-order conditions when it was last measured. */
  double stationarity() {
    return stationarity;
  }

  /** What meeting the rows exactly would change in the cost, which large multipliers magnify. */
  private double costOfResiduals() {
    return Math.abs(Vectors.dot(at.y, system.dy));
  }

  private boolean factor() {
    Arrays.fill(system.diagonal, 0);
    System.arraycopy(scaling.firmness, 0, system.stiffness, 0, system.stiffness.length);
    for (int p = 0; p < active.length; p++) {
      double damping = released[p] ? 0 : DAMPING * at.z[p] / at.gap[p];
      if (p < inequalities.bounds) {
        system.diagonal[inequalities.index[p]] += damping;
      } else if (!active[p]) {
        system.stiffness[inequalities.index[p]] = damping;
      } else {
        system.stiffness[inequalities.index[p]] *= FIRMER;
      }
    }
    system.fix(free);
    return system.factor();
  }

  /** Returns the largest move, in scaled units; infinite if a bound was added. */
  private double move() {
    system.solve();
    double moved = 0;
    for (int j = 0; j < free.length; j++) {
      if (free[j] != 0) {
        at.x[j] += system.dx[j];
        moved = Math.abs(system.dx[j]) > moved * free[j] ? Math.abs(system.dx[j]) / free[j] : moved;
      }
    }
    Arrays.setAll(at.y, row -> at.y[row] + system.dy[row]);
    for (int p = 0; p < active.length; p++) {
      int i = inequalities.index[p];
      if (p >= inequalities.bounds) {
        at.y[i] = active[p] ? at.y[i] : 0;
      } else if (free[i] != 0) {
        if (inequalities.sign(p) * (at.x[i] - inequalities.limit[p]) < 0) {
          set(p, true);
          moved = Double.POSITIVE_INFINITY;
        }
      }
    }
    return moved;
  }
}
