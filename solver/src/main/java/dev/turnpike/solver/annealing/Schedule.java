package dev.turnpike.solver.annealing;

/**
 * The settings of one chain, in the terms of Corana and others.
 *
 * @param temperature the first, or NaN to find it by heating
 * @param cooling RT
 * @param cycles NS: passes over the coordinates between adjustments of the steps
 * @param adjustments NT: those at each temperature
 * @param tolerance EPS, or NaN to take it from how much the cost varies
 * @param step the first VM, or NaN for the width of the region
 */
record Schedule(
    double temperature,
    double cooling,
    int cycles,
    int adjustments,
    double tolerance,
    double step) {}
