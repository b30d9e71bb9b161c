package dev.turnpike.model.findings;

import java.util.Map;

/**
 * The value and the controls at each node of a grid, with the last state varying fastest. NaN marks
 * a node from which no control is feasible.
 *
 * @param states the nodes along each state's axis
 */
@Finding.Section("rule")
public record FeedbackRule(
    Map<String, double[]> states, double[] value, Map<String, double[]> controls)
    implements Finding {}
