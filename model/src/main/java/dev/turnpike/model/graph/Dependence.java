package dev.turnpike.model.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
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
    Map<Node, List<Node>> users = new HashMap<>();
    Deque<Node> open = new ArrayDeque<>();
    for (Node node : nodes) {
      // An event that no decision can move needs no smooth stand-in.
      for (Node source : node.op() == Op.EITHER ? List.of(node.operand(0)) : graph.sources(node)) {
        users.computeIfAbsent(source, key -> new ArrayList<>()).add(node);
      }
      if (node.op() == Op.INPUT || node.op() == Op.HELD) {
        open.add(node);
      }
    }
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!decided(node)) {
        decided.set(node.id());
        open.addAll(users.getOrDefault(node, List.of()));
      }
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
      late.set(
          node.id(),
          decided(node) && (node.op() == Op.END || node.operands().stream().anyMatch(this::late)));
    }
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
