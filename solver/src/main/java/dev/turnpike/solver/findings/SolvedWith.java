package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Map;

/** The options that shaped the problem, with which {@code eval} gives the same objective. */
public record SolvedWith(Map<String, String> solvedWith) implements Finding {}
