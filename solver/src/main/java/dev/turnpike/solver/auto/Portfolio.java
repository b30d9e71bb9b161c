package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.integer.Enumeration;
import dev.turnpike.solver.plan.Setup;
import java.util.ArrayList;
import java.util.List;

/** Which kinds of run suit a problem. */
final class Portfolio {
  /** A box of integers is scored whole up to so many points, and so many operations in all. */
  private static final double MOST_POINTS = 1e7;

  private static final double MOST_ENUMERATING_WORK = 1e9;

  /** So few points are scored sooner than any relaxation is solved. */
  private static final double FEW_POINTS = 1e3;

  /**
   * A full covariance is worth its cost up to so many coordinates, and at the latest levels so
   * many.
   */
  private static final int CMAES_COORDINATES = 40;

  private static final int LATE_CMAES_COORDINATES = 100;
  private static final int LATE_LEVEL = 3;

  /** With fewer evaluations for each coordinate, CMA-ES learns no covariance. */
  private static final long CMAES_EVALUATIONS = 200;

  private Portfolio() {}

  /** The runs that can each prove an optimum alone, in the order in which to try them. */
  static List<Kind> provers(Setup setup) {
    Space space = setup.space();
    List<Kind> kinds = new ArrayList<>();
    if (space.hasForecasts() || space.box().hasOpenIntegers()) {
      return kinds;
    }
    double points = Enumeration.points(space.box());
    boolean enumerable =
        points <= Math.min(MOST_POINTS, (double) setup.budget().orElse(Long.MAX_VALUE))
            && points * (double) space.work() <= MOST_ENUMERATING_WORK;
    if (!(enumerable && points <= FEW_POINTS) && setup.problem().isConvex()) {
      kinds.add(space.box().integers().length == 0 ? Kind.GUESS : Kind.BRANCHING);
    }
    if (enumerable) {
      kinds.add(Kind.ENUMERATION);
    }
    return kinds;
  }

  /**
   * The runs of one round, the most general first. {@code rugged} says that runs have disagreed.
   */
  static List<Kind> round(Setup setup, int level, boolean rugged) {
    Space space = setup.space();
    Box box = space.box();

    Effort effort = Effort.of(setup, level);
    boolean evolves = effort.evaluations() > 0;
    boolean hasPaths = box.paths().size() < box.dimension();
    List<Kind> kinds =
        new ArrayList<>(List.of(evolves ? Kind.EVOLUTION : Kind.COARSE_PATHS, Kind.CONSTANT_PATHS));
    if (level == 0) {
      kinds.add(Kind.GUESS);
    } else if (hasPaths && evolves) {
      kinds.add(Kind.COARSE_PATHS);
    }
    if (LogScale.isVast(box) || (!hasPaths && LogScale.suits(box))) {
      kinds.add(Kind.LOG_PATHS);
    }
    if (LogScale.isVast(box) && evolves) {
      kinds.add(Kind.LOG_EVOLUTION);
    }
    if (box.integers().length > 0 && space.events() == 0 && !space.hasForecasts()) {
      kinds.add(Kind.BRANCHING);
    }
    if (rugged) {
      kinds.add(Kind.HOPPING);
    }
    // On paths, smooth starts nearly always settle a first disagreement.
    if (rugged
        && (!hasPaths || level > 1)
        && effort.adaptations() >= CMAES_EVALUATIONS * box.dimension()
        && box.dimension() <= (level < LATE_LEVEL ? CMAES_COORDINATES : LATE_CMAES_COORDINATES)) {
      // Twice, since it is the costliest, and often the only kind to succeed.
      kinds.addAll(List.of(Kind.CMAES, Kind.CMAES));
    }
    return kinds;
  }
}
