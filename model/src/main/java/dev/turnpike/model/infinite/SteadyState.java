package dev.turnpike.model.infinite;

/**
 * Where the optimal or equilibrium path comes to rest.
 *
 * @param moment laid out as in {@link Dynamics}
 * @param root the slowest rate at which the path approaches it, below 0; NaN if that is not known
 */
record SteadyState(double[] moment, double root) {}
