/** Serves the Python package. Internal. */
@NullMarked
package dev.turnpike.cli.engine;

import org.jspecify.annotations.NullMarked;
