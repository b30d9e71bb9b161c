package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;
import java.util.Map;

/** The distinct feasible ends of local searches, best first. */
public record LocalOptima(List<Optimum> optima) implements Finding {
  /** A {@link Point}, and the number of searches that ended there. */
  public record Optimum(
      int count, double objective, double violation, Map<String, Object> decisions) {}
}
