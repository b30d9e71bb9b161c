/**
 * Paths in continuous time with an infinite horizon: steady states, grids of dates, and the tail.
 * Internal.
 */
@NullMarked
package dev.turnpike.model.infinite;

import org.jspecify.annotations.NullMarked;
