/** From a model's text to its statements. Internal. */
@NullMarked
package dev.turnpike.model.syntax;

import org.jspecify.annotations.NullMarked;
