package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The Pareto front, from the best first objective to the worst.
 *
 * @param frontPaths the path of each state at each of its points, unless they are too many
 */
public record Front(List<Member> front, Optional<List<Map<String, double[]>>> frontPaths)
    implements Finding {
  /**
   * One point.
   *
   * @param objectives in the model's order and signs
   * @param decisions for each a number, or its values by period for a control
   */
  public record Member(double[] objectives, Map<String, Object> decisions) {}
}
