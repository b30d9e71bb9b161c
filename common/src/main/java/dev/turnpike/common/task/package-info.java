/** The work that a master hands out, apart from how it travels. Internal. */
@NullMarked
package dev.turnpike.common.task;

import org.jspecify.annotations.NullMarked;
