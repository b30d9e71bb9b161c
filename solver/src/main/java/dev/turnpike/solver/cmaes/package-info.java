/** The evolution strategy with covariance matrix adaptation. */
@NullMarked
package dev.turnpike.solver.cmaes;

import org.jspecify.annotations.NullMarked;
