/** The {@code turnpike} command. Its flags and output are public; its classes are not. */
@NullMarked
package dev.turnpike.cli;

import org.jspecify.annotations.NullMarked;
