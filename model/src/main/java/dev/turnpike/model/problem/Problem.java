package dev.turnpike.model.problem;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A cost to minimize over a box, subject to constraints. Safe for many threads. */
public interface Problem {
  Space space();

  /** By default, that of a problem whose points are decisions in its space. */
  default Set<Capability> offers() {
    Space space = space();
    Set<Capability> offered =
        EnumSet.of(
            Capability.VALUES, space.hasForecasts() ? Capability.FORECASTS : Capability.OPTIMUM);
    if (space.differentiable()) {
      offered.add(Capability.DERIVATIVES);
    }
    if (space.events() == 0 && space.box().integers().length == 0) {
      offered.add(Capability.ONE_BRANCH);
    }
    if (space.residuals() > 0) {
      offered.add(Capability.RESIDUALS);
    }
    return offered;
  }

  /** Whether the problem is proved convex once its integers are reals, and has no switch. */
  default boolean isConvex() {
    return false;
  }

  /**
   * The largest error in the first-order conditions at a feasible point, scaled; NaN without
   * derivatives.
   */
  default double stationarity(double[] point) {
    return Double.NaN;
  }

  /** The players, or the objectives if there are several. */
  default List<Criterion> criteria() {
    return List.of();
  }

  /**
   * One for each criterion. Two objectives in equations have two more: each again, with the other's
   * cost at most a held number.
   */
  default Subproblem subproblem(int number) {
    throw new IllegalArgumentException("the problem has no subproblems");
  }

  /** A new evaluator, with working memory of its own. */
  Evaluator evaluator();
}
