/** Simulated annealing. */
@NullMarked
package dev.turnpike.solver.annealing;

import org.jspecify.annotations.NullMarked;
