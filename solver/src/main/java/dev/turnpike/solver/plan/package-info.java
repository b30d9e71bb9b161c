/** How a method becomes rounds of independent searches, and what they conclude. Internal. */
@NullMarked
package dev.turnpike.solver.plan;

import org.jspecify.annotations.NullMarked;
