package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;

/** The objective that a method had reached before the closing local descent. */
public record Polish(double beforePolish) implements Finding {}
