/**
 * Solves jobs. Start at {@link dev.turnpike.solver.Solver}. This package is public API; its
 * subpackages are not.
 */
@NullMarked
package dev.turnpike.solver;

import org.jspecify.annotations.NullMarked;
