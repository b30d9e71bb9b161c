package dev.turnpike.model.problem;

/** Answers batches, for one thread at a time. */
public interface Evaluator {
  /** One outcome for each point, which depends on no other point in the batch. */
  double[][] evaluate(Batch batch);
}
