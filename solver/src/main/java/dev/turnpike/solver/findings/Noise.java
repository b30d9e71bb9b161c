package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Optional;

/**
 * How far the objective of a noisy program may be from its true mean.
 *
 * @param draws the fresh evaluations of the answer, whose mean is the objective
 */
@Finding.Section("noise")
public record Noise(Optional<Double> standardError, int draws) implements Finding {}
