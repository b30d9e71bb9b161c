package dev.turnpike.model.staged;

import dev.turnpike.model.analysis.Switch;
import dev.turnpike.model.compile.Event;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.List;

/**
 * A switch within one stage, which a branch may hold to one side.
 *
 * @param value the term, which is the model's own where it is not held
 * @param row at most 0 where the operands are clearly on the side held
 */
record HeldSwitch(Node value, Node row) {
  /** {@code side} is -1, 0 or 1, as in {@link Branch#sides}. */
  static HeldSwitch of(Graph graph, Switch at, Node side, Node free, List<Node> operands) {
    Node zero = graph.number(0);
    Node first = operands.get(0);
    Node second = operands.size() > 1 ? operands.get(1) : zero;
    Node lower = graph.apply(Op.LESS, side, zero);
    Node held =
        switch (at.node().op()) {
          case MAX -> graph.apply(Op.IF, lower, second, first);
          case MIN -> graph.apply(Op.IF, lower, first, second);
          case ABS -> graph.times(side, first);
          default -> lower;
        };
    Node clearance = at.isTest() ? Event.clearance(graph, first, second) : zero;
    // No rounding moves a tie that a bound makes, and there is no room beyond it.
    Node atTie = at.tieOnEdge() ? zero : clearance;
    Node margin =
        graph.apply(
            Op.IF, lower, at.tieIsLower() ? atTie : clearance, at.tieIsLower() ? clearance : atTie);
    Node row = graph.minus(margin, graph.times(side, graph.minus(first, second)));
    return new HeldSwitch(
        graph.apply(Op.IF, side, held, free),
        graph.apply(Op.IF, side, row, graph.number(Double.NEGATIVE_INFINITY)));
  }
}
