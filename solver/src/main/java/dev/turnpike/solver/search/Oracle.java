package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Score;
import java.util.ArrayList;
import java.util.List;

/** Answers the questions of a {@link Scripted} search, as if at once. */
public interface Oracle {
  double[][] answer(Batch batch);

  default List<Candidate> score(List<double[]> points) {
    double[][] outcomes =
        points.isEmpty()
            ? new double[0][]
            : answer(new Batch.Scores(points.toArray(double[][]::new)));
    List<Candidate> scored = new ArrayList<>(outcomes.length);
    for (int i = 0; i < outcomes.length; i++) {
      scored.add(new Candidate(points.get(i), Score.of(outcomes[i])));
    }
    return scored;
  }

  default Candidate score(double[] point) {
    return new Candidate(point, Score.of(answer(Batch.Scores.of(point))[0]));
  }

  /** Takes another search one batch further. */
  default void advance(Search search) {
    search.tell(answer(search.ask()));
  }
}
