package dev.turnpike.model.analysis;

import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;

/**
 * A test on decisions, or a kink, at which a model passes from one smooth branch to another. On its
 * lower side the first operand is below the second, or below 0 for {@code abs}.
 *
 * @param tieOnEdge whether the operands can be equal only at the edge of what is feasible, as in
 *     {@code q > 0} for a q that is never negative
 */
public record Switch(Node node, boolean tieOnEdge) {
  public boolean isTest() {
    return node.op() == Op.LESS || node.op() == Op.AT_MOST;
  }

  /** Whether equal operands count as the lower side. */
  public boolean tieIsLower() {
    return node.op() == Op.AT_MOST;
  }
}
