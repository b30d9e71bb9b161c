package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Optional;

/**
 * The dates at which a path in continuous time was solved.
 *
 * @param intervalsAtBounds present if the intervals were decisions
 */
@Finding.Section("grid")
public record TimeGrid(
    String kind, int intervals, double horizon, double[] dates, Optional<Long> intervalsAtBounds)
    implements Finding {}
