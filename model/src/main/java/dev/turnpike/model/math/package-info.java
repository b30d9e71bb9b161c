/** Functions that give the same bits on every processor and JDK. Internal. */
@NullMarked
package dev.turnpike.model.math;

import org.jspecify.annotations.NullMarked;
