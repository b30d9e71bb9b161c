package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;

/** Scores one point on the true model. */
public final class Probe implements Search {
  private double[] point;
  private double[] outcome = {};

  public Probe(double[] point) {
    this.point = point;
  }

  /** The period in which each event fires at the point. */
  public int[] eventPeriods(Space space) {
    return ScoresOutcome.unpack(outcome).eventPeriods(space);
  }

  public CriteriaPoint criteria(Space space) {
    return CriteriaPoint.of(space, point, outcome);
  }

  @Override
  public Batch<?> ask() {
    return Batch.Scores.of(point);
  }

  @Override
  public void tell(double[][] outcomes) {
    outcome = outcomes[0];
  }

  @Override
  public Stop stop() {
    return outcome.length == 0 ? Stop.NONE : Stop.FIXED;
  }

  @Override
  public Candidate best() {
    return new Candidate(point, finished() ? ScoresOutcome.scoreIn(outcome) : Score.WORST);
  }

  @Override
  public void persist(Archive archive) {
    point = archive.keep(point);
    outcome = archive.keep(outcome);
  }
}
