/** A compiled model as a whole: what to search, and how to describe a point. Internal. */
@NullMarked
package dev.turnpike.model.instance;

import org.jspecify.annotations.NullMarked;
