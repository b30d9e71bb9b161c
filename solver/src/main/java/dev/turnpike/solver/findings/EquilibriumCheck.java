package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Map;

/**
 * How nearly a path is an equilibrium; NaN where a number cannot be found.
 *
 * @param forecasts each forecast, and what it is of
 * @param reoptimizationGain what the agent gains by choosing again under the same forecasts
 * @param planner the planner's value on the same grid
 */
@Finding.Section("equilibrium")
public record EquilibriumCheck(
    Map<String, String> forecasts, double forecastError, double reoptimizationGain, double planner)
    implements Finding {}
