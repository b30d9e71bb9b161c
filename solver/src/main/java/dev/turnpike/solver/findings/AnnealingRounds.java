package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/**
 * The rounds of simulated annealing.
 *
 * @param flat the coordinates whose steps stayed wide in the best round
 * @param pressed those that ended against a bound
 */
public record AnnealingRounds(List<String> flat, List<String> pressed, List<Round> rounds)
    implements Finding {
  /** One set of chains under one schedule, of which {@code agreeing} reached the objective. */
  public record Round(
      double region,
      double cooling,
      int adjustments,
      double objective,
      int chains,
      int agreeing,
      List<String> pressed) {}
}
