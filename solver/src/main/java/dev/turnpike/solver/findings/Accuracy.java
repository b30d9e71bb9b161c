package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;

/**
 * Values of a path by which to judge its discretization; NaN where one cannot be found.
 *
 * @param consistent on the grid, with no normalization
 * @param tracked of a path in continuous time through the same states
 * @param halved with every interval halved
 * @param estimate Richardson's extrapolation from the consistent and halved values
 */
@Finding.Section("accuracy")
public record Accuracy(double consistent, double tracked, double halved, double estimate)
    implements Finding {}
