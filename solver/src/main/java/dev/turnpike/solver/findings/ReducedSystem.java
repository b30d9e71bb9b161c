package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/**
 * The work of {@code srsp}.
 *
 * @param core the states of the reduced system
 * @param recorded the other states that it reads
 */
@Finding.Section("srsp")
public record ReducedSystem(
    long fullRuns, long reducedRuns, List<String> core, List<String> recorded) implements Finding {}
