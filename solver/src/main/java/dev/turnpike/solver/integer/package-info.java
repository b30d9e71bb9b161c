/** Searches that prove an optimum over integers. Internal. */
@NullMarked
package dev.turnpike.solver.integer;

import org.jspecify.annotations.NullMarked;
