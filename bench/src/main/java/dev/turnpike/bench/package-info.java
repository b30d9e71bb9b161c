/** Benchmarks, each a ratio to a peer measured in the same run. */
@NullMarked
package dev.turnpike.bench;

import org.jspecify.annotations.NullMarked;
