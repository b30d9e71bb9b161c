package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;

/** The independent runs of {@code auto}, and how many of them reached the best value. */
@Finding.Section("restarts")
public record Restarts(int runs, long agreeing) implements Finding {}
