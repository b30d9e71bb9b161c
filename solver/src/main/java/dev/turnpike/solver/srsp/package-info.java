/** Sequential reduced-system programming. */
@NullMarked
package dev.turnpike.solver.srsp;

import org.jspecify.annotations.NullMarked;
