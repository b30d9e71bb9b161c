/** The default method: global search, a local finish, and restarts until runs agree. Internal. */
@NullMarked
package dev.turnpike.solver.auto;

import org.jspecify.annotations.NullMarked;
