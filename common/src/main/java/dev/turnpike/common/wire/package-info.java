/** Turnpike's types as protocol buffers and JSON. Internal. */
@NullMarked
package dev.turnpike.common.wire;

import org.jspecify.annotations.NullMarked;
