package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A cost as the sum of one term over the periods, plus another at the end. What is in the first
 * needs no state to add it up, and shows how much each period matters.
 */
public record CostByPeriod(Node running, Node closing) {
  private static final int MOST_TERMS = 100_000;

  private record Term(Node node, Node weight) {}

  static CostByPeriod of(Graph graph, Node cost, Timing timing, int periods) {
    List<Node> running = new ArrayList<>();
    List<Node> closing = new ArrayList<>();
    Deque<Term> open = new ArrayDeque<>(List.of(new Term(cost, graph.number(1))));
    for (int visits = 0; !open.isEmpty(); visits++) {
      Term term = open.pop();
      Node node = term.node();
      boolean splits = timing.late(node) && visits < MOST_TERMS;
      if (splits && open.addAll(parts(graph, timing, term))) {
        continue;
      }
      Node carry = splits && node.op() == Op.END ? node.operand(0) : null;
      Node last = carry == null ? null : graph.definition(carry).next();
      if (carry != null && graph.summand(carry).isPresent()) {
        running.add(weighted(graph, term.weight(), graph.summand(carry).get()));
      } else if (last != null && last.op() == Op.CARRY && graph.summand(last).isPresent()) {
        // The final value of a state that adds to itself, as an integral does.
        Node early = graph.apply(Op.LESS, graph.period(), graph.number(periods - 1));
        Node added = graph.apply(Op.IF, early, graph.summand(last).get(), graph.number(0));
        running.add(weighted(graph, term.weight(), added));
        closing.add(weighted(graph, term.weight(), graph.definition(last).initial()));
      } else {
        closing.add(weighted(graph, term.weight(), node));
      }
    }
    return new CostByPeriod(
        running.stream().reduce(graph::plus).orElse(graph.number(0)),
        closing.stream().reduce(graph::plus).orElse(graph.number(0)));
  }

  private static Node weighted(Graph graph, Node weight, Node node) {
    return weight == graph.number(1) ? node : graph.times(weight, node);
  }

  /** The weighted terms that add up to this one; none if it is not linear in its reductions. */
  private static List<Term> parts(Graph graph, Timing timing, Term term) {
    Node node = term.node();
    Node weight = term.weight();
    if (node.operands().size() != 2) {
      return List.of();
    }
    Node x = node.operand(0);
    Node y = node.operand(1);
    return switch (node.op()) {
      case ADD -> List.of(new Term(x, weight), new Term(y, weight));
      case SUBTRACT -> List.of(new Term(x, weight), new Term(y, graph.negative(weight)));
      case MULTIPLY ->
          !timing.late(x)
              ? List.of(new Term(y, weighted(graph, weight, x)))
              : timing.late(y) ? List.of() : List.of(new Term(x, weighted(graph, weight, y)));
      case DIVIDE -> timing.late(y) ? List.of() : List.of(new Term(x, graph.over(weight, y)));
      default -> List.of();
    };
  }
}
