package dev.turnpike.model.problem;

import java.util.List;
import java.util.stream.IntStream;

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

  @Override
  default double[][] responses(Batch.Responses batch) {
    List<ScoresOutcome> scores = outcomes(new Batch.Scores(batch.points()));
    List<RowsOutcome> rows = outcomes(new Batch.Rows(batch.points()));
    return IntStream.range(0, batch.size())
        .mapToObj(i -> Response.of(scores.get(i), rows.get(i).rows()).pack())
        .toArray(double[][]::new);
  }
}
