package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Node;

/**
 * {@code lesser <= greater}. An equality is two of these.
 *
 * @param text what messages call it
 * @param part what it is a part of
 */
public record Constraint(String text, Node lesser, Node greater, Node excess, Part part) {

  /** How a constraint arises. */
  public enum Part {
    INEQUALITY,
    /** Of an equality. The second half follows it. */
    FIRST_HALF,
    SECOND_HALF,
    /** One of the two conditions under which a root's residual changes sign. */
    BRACKET
  }
}
