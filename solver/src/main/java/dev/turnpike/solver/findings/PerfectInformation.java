package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;

/**
 * What knowing the state of the world before choosing would be worth.
 *
 * @param objective the expectation of each state's own optimum
 * @param value its gain over the choice under uncertainty
 * @param evaluations those spent on the states' own optima
 */
@Finding.Section("perfect_information")
public record PerfectInformation(double objective, double value, double[] byState, long evaluations)
    implements Finding {}
