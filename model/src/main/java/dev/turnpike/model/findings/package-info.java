/** Typed findings of a result, their one encoding, and those that models report. Internal. */
@NullMarked
package dev.turnpike.model.findings;

import org.jspecify.annotations.NullMarked;
