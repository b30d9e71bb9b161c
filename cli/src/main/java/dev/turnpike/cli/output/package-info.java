/** Results for people and for files. Internal. */
@NullMarked
package dev.turnpike.cli.output;

import org.jspecify.annotations.NullMarked;
