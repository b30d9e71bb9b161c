package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import java.util.List;

/** Decides when a population has converged, whatever the objective's offset and scale. */
public final class Convergence implements Persistent {
  /** Generations for which a population must stay level before a plateau counts as the end. */
  private static final int PLATEAU_GENERATIONS = 30;

  private static final int HOPELESS_GENERATIONS = 10;
  private static final int HOPELESS_EVALUATIONS = 4000;
  private static final int ROUNDING_ULPS = 4;

  private final Space space;
  private final double tolerance;
  private final int patience;
  private double scale = Double.NaN;
  private Score record = Score.WORST;
  private int sinceRecord;
  private int levelFor;

  /**
   * Starts watching.
   *
   * @param tolerance the spread of costs to stop at, as a share of the first spread
   * @param patience generations without a better point after which the search has stalled
   */
  public Convergence(Space space, double tolerance, int patience) {
    this.space = space;
    this.tolerance = tolerance;
    this.patience = patience;
  }

  /** How far the costs of members, given in any order, differ: from the lowest to the quartile. */
  public static double spread(List<Candidate> members) {
    double[] costs =
        members.stream()
            .mapToDouble(member -> member.score().cost())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return costs.length < 2 ? Double.NaN : costs[Math.max(1, costs.length / 4)] - costs[0];
  }

  /** Looks at one more generation, given best first. */
  public Stop observe(List<Candidate> members) {
    Score best = members.get(0).score();
    Score worst = members.get(members.size() - 1).score();
    sinceRecord = best.beats(record) ? 0 : sinceRecord + 1;
    record = sinceRecord == 0 ? best : record;
    if (best.failed()) {
      boolean sampled =
          !space.differentiable() || (long) sinceRecord * members.size() >= HOPELESS_EVALUATIONS;
      return sinceRecord >= HOPELESS_GENERATIONS && sampled ? Stop.FAILURES : Stop.NONE;
    }
    if (Double.isNaN(scale)) {
      scale = spread(members);
    }
    double spread = Math.abs(worst.cost() - best.cost());
    boolean sameViolation =
        worst.feasible() || worst.violation() - best.violation() <= tolerance * best.violation();
    boolean level = sameViolation && spread <= ROUNDING_ULPS * Math.ulp(best.cost());
    levelFor = level ? levelFor + 1 : 0;
    if (levelFor >= PLATEAU_GENERATIONS
        || (sameViolation && spread <= tolerance * scale && isGathered(members))) {
      return Stop.CONVERGED;
    }
    return sinceRecord >= patience ? Stop.STALLED : Stop.NONE;
  }

  /** Near a smooth optimum the cost changes with the square of the distance. */
  private boolean isGathered(List<Candidate> members) {
    Box box = space.box();
    double[] centre = members.get(0).point();
    double reach = Math.sqrt(tolerance);
    for (Candidate member : members) {
      for (int i = 0; i < centre.length; i++) {
        if (Math.abs(member.point()[i] - centre[i])
            > reach * Math.min(box.width(i), 1 + Math.abs(centre[i]))) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void persist(Archive archive) {
    scale = archive.keep(scale);
    record = archive.keep(record);
    sinceRecord = archive.keep(sinceRecord);
    levelFor = archive.keep(levelFor);
  }
}
