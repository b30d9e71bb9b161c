/** Descent to a local optimum, with exact gradients. Internal. */
@NullMarked
package dev.turnpike.solver.local;

import org.jspecify.annotations.NullMarked;
