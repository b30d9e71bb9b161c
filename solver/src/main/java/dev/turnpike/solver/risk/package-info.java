/** The methods for hazards, and for recursive problems. */
@NullMarked
package dev.turnpike.solver.risk;

import org.jspecify.annotations.NullMarked;
