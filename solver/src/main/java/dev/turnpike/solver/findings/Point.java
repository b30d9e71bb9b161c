package dev.turnpike.solver.findings;

import java.util.Map;
import java.util.Optional;

/**
 * A candidate in the model's terms. One that failed has no objective and no violation.
 *
 * @param decisions for each a number, or its values by period for a control
 */
public record Point(
    Optional<Double> objective, Optional<Double> violation, Map<String, Object> decisions) {}
