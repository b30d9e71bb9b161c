/** The commands that talk to a master. Internal. */
@NullMarked
package dev.turnpike.cli.remote;

import org.jspecify.annotations.NullMarked;
