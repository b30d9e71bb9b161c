package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/** The members of every island when the search ended. */
public record FinalPopulation(List<Point> population) implements Finding {}
