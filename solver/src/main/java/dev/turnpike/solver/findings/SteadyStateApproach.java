package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Map;

/**
 * The steady state, and how a path approaches it.
 *
 * @param values the states and controls at rest
 * @param stableRoot NaN if it is not known
 * @param finalDistance from the end of the path
 */
@Finding.Section("steady_state")
public record SteadyStateApproach(
    Map<String, Double> values, double stableRoot, double finalDistance) implements Finding {}
