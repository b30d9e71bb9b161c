/** Runs tasks, and keeps nothing. Internal. */
@NullMarked
package dev.turnpike.worker;

import org.jspecify.annotations.NullMarked;
