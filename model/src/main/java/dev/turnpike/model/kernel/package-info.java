/** From a graph to instructions, each of which loops over a block of candidates. Internal. */
@NullMarked
package dev.turnpike.model.kernel;

import org.jspecify.annotations.NullMarked;
