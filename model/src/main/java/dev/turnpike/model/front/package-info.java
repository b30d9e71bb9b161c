/** The way from a model's text to an instance, through whichever rewrites it needs. Internal. */
@NullMarked
package dev.turnpike.model.front;

import org.jspecify.annotations.NullMarked;
