package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/** The points at which {@code srsp} ran the full system, in order. */
public record Iterates(List<Point> iterates) implements Finding {}
