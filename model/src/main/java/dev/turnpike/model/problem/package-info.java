/** All that a search method sees of a model. Internal. */
@NullMarked
package dev.turnpike.model.problem;

import org.jspecify.annotations.NullMarked;
