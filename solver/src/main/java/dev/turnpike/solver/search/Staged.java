package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;

/** A search made of other searches, each of which starts from what the ones before it found. */
public abstract class Staged implements Search {
  /** The search now running. */
  protected abstract Search stage();

  /** Moves on from a stage that has finished: to another, or to the end. */
  protected abstract void advance();

  @Override
  public final Batch<?> ask() {
    return stage().ask();
  }

  @Override
  public final void tell(double[][] outcomes) {
    stage().tell(outcomes);
    while (!finished() && stage().finished()) {
      advance();
    }
  }
}
