/** Methods that sample at random: around a point, or as starts for local searches. */
@NullMarked
package dev.turnpike.solver.sampling;

import org.jspecify.annotations.NullMarked;
