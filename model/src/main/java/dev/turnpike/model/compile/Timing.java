package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Checks that a model can be evaluated in one pass over its periods. */
final class Timing {
  private final Graph graph;
  private final Map<Node, Scope.Reduction> reductions;
  private final Dependence dependence;

  Timing(Graph graph, Map<Node, Scope.Reduction> reductions) {
    this.graph = graph;
    this.reductions = reductions;
    dependence = new Dependence(graph);
  }

  boolean decided(Node node) {
    return dependence.decided(node);
  }

  boolean late(Node node) {
    return dependence.late(node);
  }

  /** Refuses a reduction that feeds itself, or that depends on decisions and feeds a period. */
  void requireOnePass(List<Node> judged) {
    List<Node> early = new ArrayList<>();
    for (Node node : graph.reachable(judged, graph::sources)) {
      if (node.varies()) {
        graph.sources(node).stream().filter(this::late).forEach(early::add);
      }
    }
    for (Node node :
        graph.reachable(early, each -> each.op() == Op.END ? List.of() : each.operands())) {
      Scope.Reduction reduction = reductions.get(node);
      if (reduction != null && late(node)) {
        throw reduction
            .span()
            .error(
                "this "
                    + reduction.function()
                    + " depends on decisions, so it is not known until the last period, but a period uses it",
                "Use it only in the objective, a constraint on the whole run or a report. For a running total, use a state.");
      }
    }
    reductions.forEach(
        (end, reduction) -> {
          if (graph.reachable(List.of(reduction.term()), graph::sources).contains(end)) {
            throw reduction
                .span()
                .error(
                    "circular definition: this "
                        + reduction.function()
                        + " is needed to compute its own terms",
                    "For a running total, use a state.");
          }
        });
  }
}
