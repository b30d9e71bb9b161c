package dev.turnpike.model.staged;

import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Picks the terms of a large static model that become unknowns with an equation. The square of a
 * sum of n variables has n² second derivatives, but that of an unknown equal to the sum has one.
 */
final class Lifting {
  /** With no more variables than this, even dense derivatives cost little. */
  private static final int FEW_VARIABLES = 200;

  /** A term is wide if it has more unknowns than this, counting repeats. */
  private static final int WIDE = 64;

  /** A wide term with so many uses would fill as many rows of the Jacobian. */
  private static final int MANY_USES = 4;

  private Lifting() {}

  /** Among the nodes that decisions move, given in order. */
  static Set<Node> of(List<Node> computed) {
    Set<Node> lifted = new LinkedHashSet<>();
    List<Node> constant = computed.stream().filter(node -> !node.varies()).toList();
    if (constant.stream().filter(node -> node.op() == Op.INPUT).count() <= FEW_VARIABLES) {
      return lifted;
    }
    Map<Node, Integer> uses = new HashMap<>();
    constant.forEach(
        node -> node.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum)));
    Map<Node, Integer> widths = new HashMap<>();
    for (Node node : constant) {
      int width = 0;
      for (Node operand : node.operands()) {
        boolean spreads = isCurved(node, widths) || uses.getOrDefault(operand, 0) >= MANY_USES;
        if (widths.getOrDefault(operand, 0) > WIDE && spreads && isSmooth(operand)) {
          lifted.add(operand);
          widths.put(operand, 1);
        }
        width += widths.getOrDefault(operand, 0);
      }
      widths.put(node, Math.max(1, Math.min(WIDE + 1, width)));
    }
    return lifted;
  }

  private static boolean isCurved(Node node, Map<Node, Integer> moved) {
    return switch (node.op()) {
      case ADD, SUBTRACT, MIN, MAX, ABS, IF -> false;
      case MULTIPLY -> node.operands().stream().allMatch(moved::containsKey);
      case DIVIDE -> moved.containsKey(node.operand(1));
      default -> isSmooth(node);
    };
  }

  private static boolean isSmooth(Node node) {
    return switch (node.op()) {
      case LESS, AT_MOST, EQUAL, AND, OR, FLOOR, CEIL, ROUND, END, EITHER -> false;
      default -> true;
    };
  }
}
