/** Who is calling, and what they may do. Internal. */
@NullMarked
package dev.turnpike.master.access;

import org.jspecify.annotations.NullMarked;
