package dev.turnpike.model.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Derivatives in one input, as further terms of the graph. They pass through states and sums. */
public final class Tangents {
  private Tangents() {}

  /** The derivative of each term of the true model. */
  public static List<Node> of(Graph graph, Node input, List<Node> terms) {
    Function<Node, List<Node>> sources =
        node ->
            node.op() == Op.EITHER
                ? List.of(node.operand(0))
                : node.op() == Op.ROOT ? List.of() : graph.sources(node);
    List<Node> nodes = graph.reachable(terms, sources);
    Set<Node> moved = new HashSet<>(Set.of(input));
    for (int before = 0; before < moved.size(); ) {
      before = moved.size();
      nodes.stream()
          .filter(node -> sources.apply(node).stream().anyMatch(moved::contains))
          .forEach(moved::add);
    }
    Calculus calculus = new Calculus(graph, input);
    Map<Node, Node> slopes = new HashMap<>(Map.of(input, graph.number(1)));
    UnaryOperator<Node> slope = node -> slopes.getOrDefault(node, graph.number(0));
    List<Node> changing =
        nodes.stream().filter(node -> moved.contains(node) && node != input).toList();
    for (Node node : changing) {
      slopes.put(
          node,
          switch (node.op()) {
            case CARRY -> graph.carry();
            case END -> graph.end(slope.apply(node.operand(0)));
            case EITHER -> slope.apply(node.operand(0));
            default -> calculus.derivative(node, node.operands().stream().map(slope).toList());
          });
    }
    for (Node node : changing) {
      if (node.op() == Op.CARRY) {
        Graph.Carry definition = graph.definition(node);
        graph.define(
            slope.apply(node), slope.apply(definition.initial()), slope.apply(definition.next()));
      }
    }
    return terms.stream().map(slope).toList();
  }
}
