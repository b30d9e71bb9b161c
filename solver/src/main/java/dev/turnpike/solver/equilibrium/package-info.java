/** Forecasts that come true. Internal. */
@NullMarked
package dev.turnpike.solver.equilibrium;

import org.jspecify.annotations.NullMarked;
