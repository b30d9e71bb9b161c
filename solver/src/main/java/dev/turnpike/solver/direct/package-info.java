/** DIRECT, the method of dividing rectangles. */
@NullMarked
package dev.turnpike.solver.direct;

import org.jspecify.annotations.NullMarked;
