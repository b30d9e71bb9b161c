package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;

/** A candidate with the cost of each player, or of each of several objectives. */
public record CriteriaPoint(Candidate candidate, double[] costs) {
  public static final CriteriaPoint NONE = new CriteriaPoint(Candidate.NONE, new double[0]);

  /** From the packed outcome of {@link Batch.Scores}. */
  public static CriteriaPoint of(Space space, double[] point, double[] packed) {
    ScoresOutcome outcome = ScoresOutcome.unpack(packed);
    return new CriteriaPoint(new Candidate(point, outcome.score()), outcome.criteria(space));
  }

  public double[] point() {
    return candidate.point();
  }

  public Score score() {
    return candidate.score();
  }

  /** Whether this is no worse in any criterion. */
  public boolean covers(CriteriaPoint other) {
    for (int k = 0; k < costs.length; k++) {
      if (costs[k] > other.costs[k]) {
        return false;
      }
    }
    return true;
  }

  public CriteriaPoint keep(Archive archive) {
    return new CriteriaPoint(archive.keep(candidate), archive.keep(costs));
  }
}
