/** Refusals, which gRPC and the page each put in their own terms. Internal. */
@NullMarked
package dev.turnpike.master.errors;

import org.jspecify.annotations.NullMarked;
