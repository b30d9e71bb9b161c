/** The master's gRPC services. Internal. */
@NullMarked
package dev.turnpike.master.rpc;

import org.jspecify.annotations.NullMarked;
