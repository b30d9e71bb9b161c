/** Multilevel coordinate search. */
@NullMarked
package dev.turnpike.solver.mcs;

import org.jspecify.annotations.NullMarked;
