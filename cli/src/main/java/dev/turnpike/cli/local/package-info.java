/** Solves in this process. Internal. */
@NullMarked
package dev.turnpike.cli.local;

import org.jspecify.annotations.NullMarked;
