package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.ScoresOutcome;
import java.util.ArrayList;
import java.util.List;

/** Answers the questions of a {@link Scripted} search, as if at once. */
public interface Oracle {
  /** The packed outcomes of a batch. */
  double[][] answer(Batch<?> batch);

  default <O> List<O> outcomes(Batch<O> batch) {
    return batch.unpackAll(answer(batch));
  }

  default List<Candidate> score(List<double[]> points) {
    double[][] outcomes =
        points.isEmpty()
            ? new double[0][]
            : answer(new Batch.Scores(points.toArray(double[][]::new)));
    List<Candidate> scored = new ArrayList<>(outcomes.length);
    for (int i = 0; i < outcomes.length; i++) {
      scored.add(new Candidate(points.get(i), ScoresOutcome.scoreIn(outcomes[i])));
    }
    return scored;
  }

  default Candidate score(double[] point) {
    return new Candidate(point, ScoresOutcome.scoreIn(answer(Batch.Scores.of(point))[0]));
  }

  /** Takes another search one batch further. */
  default void advance(Search search) {
    search.tell(answer(search.ask()));
  }
}
