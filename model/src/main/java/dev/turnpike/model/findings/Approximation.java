package dev.turnpike.model.findings;

/**
 * How the value function of a recursive model was fitted.
 *
 * @param nodes for each combination of the chains' values
 * @param error an estimate of the value's largest error in the box, and no bound; NaN if the run
 *     was stopped before it was made
 * @param outside the share of the simulated states that were outside the box
 */
@Finding.Section("approximation")
public record Approximation(String basis, int nodes, int rounds, double error, double outside)
    implements Finding {}
