package dev.turnpike.model.findings;

/**
 * The discretization behind a feedback rule.
 *
 * @param nodes the number along each axis
 * @param controls the combinations of control values tried at each node
 */
@Finding.Section("lattice")
public record LatticeSize(double[] nodes, int controls, double timeStep) implements Finding {}
