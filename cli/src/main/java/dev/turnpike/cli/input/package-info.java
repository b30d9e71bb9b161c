/** From flags and files to a job. Internal. */
@NullMarked
package dev.turnpike.cli.input;

import org.jspecify.annotations.NullMarked;
