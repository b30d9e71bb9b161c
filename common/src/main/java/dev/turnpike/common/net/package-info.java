/** Addresses, tokens, TLS and the metrics endpoint. Internal. */
@NullMarked
package dev.turnpike.common.net;

import org.jspecify.annotations.NullMarked;
