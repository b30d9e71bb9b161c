/**
 * The trust-region method on interpolated models, and what {@code auto} does with a costly program.
 */
@NullMarked
package dev.turnpike.solver.trust;

import org.jspecify.annotations.NullMarked;
