/** Problems with an infinite horizon and shocks, solved for a fitted value function. */
@NullMarked
package dev.turnpike.model.recursive;

import org.jspecify.annotations.NullMarked;
