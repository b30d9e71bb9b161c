/** A model as a tree of stages, with exact sparse derivatives across periods. Internal. */
@NullMarked
package dev.turnpike.model.staged;

import org.jspecify.annotations.NullMarked;
