package dev.turnpike.model.recursive;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the constant factor by which terms change from one period to the next, all else being
 * equal.
 */
final class Discounting {
  private static final Set<Op> SMOOTH =
      Set.of(
          Op.KNOWN,
          Op.PERIOD,
          Op.ADD,
          Op.SUBTRACT,
          Op.MULTIPLY,
          Op.DIVIDE,
          Op.POWER,
          Op.EXP,
          Op.EXP2,
          Op.SQRT);
  private static final double ROUNDING = 1e-12;
  private static final int PERIODS_TRIED = 4;

  private final Graph graph;
  private final Dependence dependence;
  private final Map<Node, Double> factors = new HashMap<>();

  Discounting(Graph graph) {
    this.graph = graph;
    dependence = new Dependence(graph);
  }

  /** NaN if the term depends on time in any other way. */
  double factorOf(Node term) {
    for (Node node :
        graph.reachable(
            List.of(term), each -> dependence.decided(each) ? each.operands() : List.of())) {
      factors.computeIfAbsent(
          node, each -> dependence.decided(each) ? combined(each) : measured(each));
    }
    return factor(term);
  }

  /** Whether time enters a term at all. */
  boolean isDated(Node term) {
    return graph.reachable(List.of(term), Node::operands).stream()
        .anyMatch(node -> node.varies() && !dependence.decided(node));
  }

  private double factor(Node node) {
    return requireNonNull(factors.get(node));
  }

  private double combined(Node node) {
    double[] parts = node.operands().stream().mapToDouble(this::factor).toArray();
    return switch (node.op()) {
      case MULTIPLY -> parts[0] * parts[1];
      case DIVIDE -> parts[0] / parts[1];
      case ADD, SUBTRACT -> Math.abs(parts[0] - parts[1]) <= ROUNDING ? parts[0] : Double.NaN;
      default -> DoubleStream.of(parts).allMatch(part -> part == 1) ? 1 : Double.NaN;
    };
  }

  private double measured(Node known) {
    if (!known.varies()) {
      return 1;
    }
    if (!graph.reachable(List.of(known), Node::operands).stream()
        .allMatch(node -> !node.varies() || SMOOTH.contains(node.op()))) {
      return Double.NaN;
    }
    double[] path =
        requireNonNull(new Interpreter(graph, PERIODS_TRIED).evaluate(List.of(known)).get(known));
    double factor = path[1] / path[0];
    return IntStream.range(2, path.length)
            .allMatch(t -> Math.abs(path[t] / path[t - 1] - factor) <= ROUNDING)
        ? factor
        : Double.NaN;
  }
}
