package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.problem.Subproblem;

/** A search of a subproblem, whose answer is then scored on the whole problem. */
public final class SubproblemSearch<S extends Search> implements Search {
  private final Space whole;
  private final Subproblem subproblem;
  private final S inner;
  private double[] start;
  private double[] held;
  private CriteriaPoint reached = CriteriaPoint.NONE;

  /**
   * {@code start} is a whole point, which gives the coordinates that the subproblem does not move.
   */
  public SubproblemSearch(
      Space whole, Subproblem subproblem, double[] start, double[] held, S inner) {
    this.whole = whole;
    this.subproblem = subproblem;
    this.start = start;
    this.held = held;
    this.inner = inner;
  }

  public S inner() {
    return inner;
  }

  public double[] held() {
    return held;
  }

  /** The answer on the whole problem, once the search has finished. */
  public CriteriaPoint reached() {
    return reached;
  }

  /** The whole point of the best so far. */
  public double[] point() {
    double[] own = inner.best().point();
    return own.length == 0 ? start : subproblem.placed(own, start);
  }

  @Override
  public Batch<?> ask() {
    return inner.finished()
        ? Batch.Scores.of(point())
        : new Batch.Within<>(inner.ask(), subproblem.number(), held);
  }

  @Override
  public void tell(double[][] outcomes) {
    if (inner.finished()) {
      reached = CriteriaPoint.of(whole, point(), outcomes[0]);
    } else {
      inner.tell(outcomes);
    }
  }

  @Override
  public Stop stop() {
    return reached.costs().length == 0 ? Stop.NONE : inner.stop();
  }

  @Override
  public Candidate best() {
    return reached.candidate();
  }

  @Override
  public void persist(Archive archive) {
    start = archive.keep(start);
    held = archive.keep(held);
    reached = reached.keep(archive);
    inner.persist(archive);
  }
}
