package dev.turnpike.model.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which nodes of a graph, as it stands now, depend on the decisions. */
public final class Dependence {
  private final BitSet decided = new BitSet();
  private final BitSet late = new BitSet();
  private final Map<Node, Node> unknowns = new HashMap<>();

  public Dependence(Graph graph) {
    List<Node> nodes = graph.nodes();
    // Operands come first, so one pass serves, but for the carries whose next values come later.
    List<Node> waiting = new ArrayList<>();
    for (Node node : nodes) {
      if (node.op() == Op.INPUT || node.op() == Op.HELD || anyDecided(graph, node)) {
        decided.set(node.id());
      } else if (!graph.sources(node).isEmpty()) {
        waiting.add(node);
      }
    }
    for (int before = 0; before != waiting.size(); ) {
      before = waiting.size();
      for (Node node : waiting) {
        if (anyDecided(graph, node)) {
          decided.set(node.id());
        }
      }
      waiting.removeIf(this::decided);
    }
    for (Node node : nodes) {
      if (node.op() == Op.UNKNOWN) {
        unknowns.put(node, node);
      } else if (node.op() != Op.ROOT && !unknowns.isEmpty()) {
        node.operands().stream()
            .filter(unknowns::containsKey)
            .findFirst()
            .ifPresent(operand -> unknowns.put(node, unknowns.get(operand)));
      }
      boolean waits = node.op() == Op.END;
      for (Node operand : node.operands()) {
        waits |= late(operand);
      }
      if (waits && decided(node)) {
        late.set(node.id());
      }
    }
  }

  private boolean anyDecided(Graph graph, Node node) {
    // An event that no decision can move needs no smooth stand-in.
    for (Node source : node.op() == Op.EITHER ? List.of(node.operand(0)) : graph.sources(node)) {
      if (decided(source)) {
        return true;
      }
    }
    return false;
  }

  /** The unknown that a node depends on, if it exists only within the search for a root. */
  public @Nullable Node unknownOf(Node node) {
    return unknowns.get(node);
  }

  public boolean decided(Node node) {
    return decided.get(node.id());
  }

  /** Whether the node needs a reduction of decided terms, and so waits for the last period. */
  public boolean late(Node node) {
    return late.get(node.id());
  }
}
