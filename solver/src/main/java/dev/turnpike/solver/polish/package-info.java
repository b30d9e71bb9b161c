/** Plans that follow a method of any kind with a local descent from its best point. Internal. */
@NullMarked
package dev.turnpike.solver.polish;

import org.jspecify.annotations.NullMarked;
