package dev.turnpike.model.newton;

import dev.turnpike.model.math.Power;
import dev.turnpike.model.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The filter line search of Wächter and Biegler (2006). Infeasibility is their theta, and merit
 * their phi: the cost plus the barrier. The constants are theirs, but for the most infeasibility.
 */
final class LineSearch {
  private static final double INFEASIBILITY_MARGIN = 1e-5;
  private static final double MERIT_MARGIN = 1e-8;
  private static final double ARMIJO = 1e-8;
  private static final double SLOPE_EXPONENT = 2.3;
  private static final double INFEASIBILITY_EXPONENT = 1.1;

  /** As a share of the first infeasibility, one that counts as small. */
  private static final double SMALL_INFEASIBILITY = 1e-4;

  /** The most, likewise. With more, a step can buy any cost by breaking the dynamics. */
  private static final double MOST_INFEASIBILITY = 2;

  private static final int MOST_HALVINGS = 30;

  /** No multiplier strays further than this factor from the central path. */
  private static final double OFF_CENTRE = 1e10;

  /** The rounding in a long sum, as a share of its terms. */
  static final double ROUNDING = 1e-14;

  private final NewtonSystem system;
  private final BarrierStep step;
  private final Iterate at;
  private final TrialPoint trial;

  /** The infeasibility that is mere rounding. */
  private final double negligible;

  LineSearch(NewtonSystem system, BarrierStep step) {
    this.system = system;
    this.step = step;
    at = system.at;
    trial = new TrialPoint(system, step);
    negligible = ROUNDING * at.y.length;
  }

  /**
   * Moves the iterate along the step, which cancels these residuals, and returns the share of it
   * that was taken; 0 if none was acceptable. With a corrector, it bends to follow the rows.
   */
  double advance(double[] residuals, double infeasibility, @Nullable Corrector corrector) {
    double noise = ROUNDING * (Math.abs(system.derivatives.cost) + at.scaling.totalWeight);
    if (infeasibility <= negligible) {
      // The filter cannot credit a step for mending such residuals, so it must not charge for it.
      noise += 2 * Math.abs(Vectors.dot(at.y, residuals));
    }
    double share = step.primalLimit;
    for (int halvings = 0; halvings < MOST_HALVINGS && Double.isFinite(step.slope); halvings++) {
      double foreseen = (1 - share) * infeasibility + negligible;
      trial.moveTo(share);
      if (corrector != null) {
        trial.correct(corrector, residuals, 1 - share, foreseen);
      }
      if (accepts(Math.max(0, infeasibility - negligible), trial.merit - noise, share)) {
        take(share);
        return share;
      }
      at.curved |= trial.strays(foreseen);
      share /= 2;
    }
    return 0;
  }

  /** Also adds to the filter, unless the step was one for the merit alone. */
  private boolean accepts(double before, double merit, double share) {
    double infeasibility = Math.max(0, trial.infeasibility - negligible);
    if (!(infeasibility <= MOST_INFEASIBILITY * at.firstInfeasibility)
        || !at.filter.accepts(infeasibility, merit)) {
      return false;
    }
    double unit = at.scaling.largestWeight;
    double meritBefore = system.derivatives.cost + at.barrier;
    boolean descends =
        step.slope < 0
            && share * Power.of(-step.slope / unit, SLOPE_EXPONENT)
                > Power.of(before, INFEASIBILITY_EXPONENT);
    boolean armijo = merit <= meritBefore + ARMIJO * share * step.slope;
    if (descends && (armijo || before <= SMALL_INFEASIBILITY * at.firstInfeasibility)) {
      return armijo;
    }
    double lessInfeasible = (1 - INFEASIBILITY_MARGIN) * before;
    double lessMerit = meritBefore - MERIT_MARGIN * unit * before;
    if (!(infeasibility < lessInfeasible || merit <= lessMerit)) {
      return false;
    }
    at.filter.add(lessInfeasible, lessMerit);
    return true;
  }

  private void take(double share) {
    System.arraycopy(trial.x, 0, at.x, 0, at.x.length);
    System.arraycopy(trial.gap, 0, at.gap, 0, at.gap.length);
    at.barrier = trial.barrier;
    Vectors.addScaled(at.y, share, system.dy);
    for (int p = 0; p < at.z.length; p++) {
      double z = at.z[p] + step.dualLimit * step.dz[p];
      double centre = at.mu * at.scaling.barrierWeight[p] / at.gap[p];
      at.z[p] =
          z > OFF_CENTRE * centre
              ? OFF_CENTRE * centre
              : z * OFF_CENTRE < centre ? centre / OFF_CENTRE : z;
    }
    for (int p = system.inequalities.bounds; p < at.z.length; p++) {
      at.y[system.inequalities.index[p]] = at.z[p];
    }
  }
}
