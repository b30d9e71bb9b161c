/** Objectives that are the user's own programs. Internal. */
@NullMarked
package dev.turnpike.worker.program;

import org.jspecify.annotations.NullMarked;
