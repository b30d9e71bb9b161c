/** From a description of uncertainty to weighted states of the world. Internal. */
@NullMarked
package dev.turnpike.model.worlds;

import org.jspecify.annotations.NullMarked;
