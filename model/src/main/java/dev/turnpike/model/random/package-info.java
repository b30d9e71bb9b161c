/** Random streams that are named by a seed, with the same bits on every machine. */
@NullMarked
package dev.turnpike.model.random;

import org.jspecify.annotations.NullMarked;
