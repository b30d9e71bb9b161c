package dev.turnpike.model.problem;

import java.util.List;

/**
 * Answers batches, for one thread at a time. An evaluator overrides the visitor's method for each
 * kind of batch that its problem offers, and any other kind is an error.
 */
public interface Evaluator extends Batch.Visitor<double[][]> {
  /** One packed outcome for each point, which depends on no other point in the batch. */
  default double[][] evaluate(Batch<?> batch) {
    return batch.accept(this);
  }

  /** The same, unpacked. */
  default <O> List<O> outcomes(Batch<O> batch) {
    return batch.unpackAll(evaluate(batch));
  }

  /** The true model's score at one point. */
  default Score score(double[] point) {
    return outcomes(Batch.Scores.of(point)).get(0).score();
  }
}
