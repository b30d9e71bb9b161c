/** Decides which worker does what. Internal. */
@NullMarked
package dev.turnpike.master.schedule;

import org.jspecify.annotations.NullMarked;
