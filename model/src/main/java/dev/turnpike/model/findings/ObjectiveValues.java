package dev.turnpike.model.findings;

import dev.turnpike.model.problem.Criterion;
import java.util.List;
import java.util.stream.IntStream;

/** Each of several objectives at the result's decisions, in the model's order and signs. */
public record ObjectiveValues(double[] objectives, List<String> objectiveNames) implements Finding {
  public static ObjectiveValues of(List<Criterion> criteria, double[] costs) {
    return new ObjectiveValues(
        IntStream.range(0, costs.length)
            .mapToDouble(k -> criteria.get(k).signed(costs[k]))
            .toArray(),
        criteria.stream().map(Criterion::name).toList());
  }
}
