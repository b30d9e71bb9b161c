/** Descents that need first derivatives only: quasi-Newton, and Levenberg-Marquardt. Internal. */
@NullMarked
package dev.turnpike.solver.gradient;

import org.jspecify.annotations.NullMarked;
