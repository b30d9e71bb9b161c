package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Node;

/**
 * {@code lesser <= greater}. An equality is two of these.
 *
 * @param text what messages call it
 * @param mirror whether this is the second half of an equality, and follows the first
 */
public record Constraint(String text, Node lesser, Node greater, Node excess, boolean mirror) {}
