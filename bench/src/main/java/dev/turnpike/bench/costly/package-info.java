/** Problems that stand in for costly programs, and a way to solve them in this process. */
@NullMarked
package dev.turnpike.bench.costly;

import org.jspecify.annotations.NullMarked;
