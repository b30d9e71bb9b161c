package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/**
 * Decisions without a bound that end outside the box that was searched, or at its side.
 *
 * @param reach the value of that option with which the box would hold them well
 */
@Finding.Section("beyond_box")
public record BeyondBox(List<String> decisions, double reach) implements Finding {}
