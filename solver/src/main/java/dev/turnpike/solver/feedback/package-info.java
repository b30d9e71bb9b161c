/** Methods that solve for a feedback rule on a grid. */
@NullMarked
package dev.turnpike.solver.feedback;

import org.jspecify.annotations.NullMarked;
