/** What master, workers and clients share. Internal. */
@NullMarked
package dev.turnpike.common;

import org.jspecify.annotations.NullMarked;
