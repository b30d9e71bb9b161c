/**
 * A continuous model on a grid of states: the semi-Lagrangian scheme, its sweeps, and the rule that
 * results.
 */
@NullMarked
package dev.turnpike.model.feedback;

import org.jspecify.annotations.NullMarked;
