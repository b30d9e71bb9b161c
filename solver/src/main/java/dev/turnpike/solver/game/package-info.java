/** Nash equilibria. */
@NullMarked
package dev.turnpike.solver.game;

import org.jspecify.annotations.NullMarked;
