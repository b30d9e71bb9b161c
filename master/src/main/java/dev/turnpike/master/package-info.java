/** The master: it keeps jobs, and has workers solve them. Internal. */
@NullMarked
package dev.turnpike.master;

import org.jspecify.annotations.NullMarked;
