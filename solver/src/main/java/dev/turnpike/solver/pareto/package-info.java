/** Pareto fronts of several objectives. */
@NullMarked
package dev.turnpike.solver.pareto;

import org.jspecify.annotations.NullMarked;
