package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;

/**
 * The sweeps of value or policy iteration.
 *
 * @param improving those that chose controls on the full grid
 * @param coarse those that chose controls on the coarse grid
 * @param evaluating those that followed a policy
 * @param errorBound on the distance from the grid's exact values; NaN if there is none
 */
@Finding.Section("sweeps")
public record SweepCounts(int improving, int coarse, int evaluating, double errorBound)
    implements Finding {}
