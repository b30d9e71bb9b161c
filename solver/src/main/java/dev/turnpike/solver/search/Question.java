package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import java.util.function.Function;

/** Asks one batch, and keeps the outcomes. It finds no point of its own. */
public final class Question implements Search {
  private final Function<double[][], Batch<?>> kind;
  private double[][] points;
  private double[][] outcomes = {};

  public Question(Function<double[][], Batch<?>> kind, double[]... points) {
    this.kind = kind;
    this.points = points;
  }

  /** Packed, one for each point. */
  public double[][] outcomes() {
    return outcomes;
  }

  @Override
  public Batch<?> ask() {
    return kind.apply(points);
  }

  @Override
  public void tell(double[][] told) {
    outcomes = told;
  }

  @Override
  public Stop stop() {
    return outcomes.length < points.length ? Stop.NONE : Stop.FIXED;
  }

  @Override
  public Candidate best() {
    return Candidate.NONE;
  }

  @Override
  public void persist(Archive archive) {
    points = archive.keep(points);
    outcomes = archive.keep(outcomes);
  }
}
