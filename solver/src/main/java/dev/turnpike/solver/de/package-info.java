/** Differential evolution. Internal. */
@NullMarked
package dev.turnpike.solver.de;

import org.jspecify.annotations.NullMarked;
