/** What outlives the master's process. Internal. */
@NullMarked
package dev.turnpike.master.store;

import org.jspecify.annotations.NullMarked;
