/** From statements to a graph with an objective, constraints and bounds. Internal. */
@NullMarked
package dev.turnpike.model.compile;

import org.jspecify.annotations.NullMarked;
