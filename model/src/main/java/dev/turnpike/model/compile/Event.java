package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Limits;
import java.util.Set;

/**
 * An event, both as its test fires it and as a smooth branch holds it.
 *
 * @param value 0 before the event and 1 from then on
 * @param period the period in which the test first holds, or the number of periods if never
 * @param held the period in which a smooth branch makes it fire
 * @param row at most 0 in every period where the test clearly agrees with {@code held}
 */
public record Event(Node value, Node period, Node held, Node row) {
  /** A row may exceed 0 by the tolerance, so this leaves at least as much again. */
  private static final double CLEARANCE = 2 * Score.TOLERANCE;

  /** Thousands of roundings, for thresholds too large for the absolute clearance to cover. */
  private static final double RELATIVE_CLEARANCE = 1e-12;

  /** Two terms that are at most 0 where a test clearly holds, and where it clearly does not. */
  private record Sides(Node holds, Node fails) {}

  static Event of(Graph graph, Node test) {
    Node before = graph.carry();
    boolean isTruth = test.op() == Op.LESS || test.op() == Op.AT_MOST;
    Node fired = graph.apply(Op.MAX, before, isTruth ? test : graph.apply(Op.AND, test, test));
    graph.define(before, graph.number(0), fired);

    Node held = graph.held();
    Node due = graph.apply(Op.AT_MOST, held, graph.period());
    Sides sides = sides(graph, test, Limits.NESTING);
    Node past = graph.apply(Op.LESS, held, graph.period());
    Node onceDue = graph.apply(Op.IF, past, graph.number(Double.NEGATIVE_INFINITY), sides.holds());
    return new Event(
        graph.apply(Op.EITHER, fired, due),
        graph.sum(graph.minus(graph.number(1), fired)),
        held,
        graph.apply(Op.IF, due, onceDue, sides.fails()));
  }

  private static Sides sides(Graph graph, Node test, int depth) {
    if (test.op() == Op.LESS || test.op() == Op.AT_MOST) {
      return comparison(graph, test);
    }
    if (depth > 0 && (test.op() == Op.AND || test.op() == Op.OR)) {
      Sides first = sides(graph, test.operand(0), depth - 1);
      Sides second = sides(graph, test.operand(1), depth - 1);
      boolean both = test.op() == Op.AND;
      return new Sides(
          graph.apply(both ? Op.MAX : Op.MIN, first.holds(), second.holds()),
          graph.apply(both ? Op.MIN : Op.MAX, first.fails(), second.fails()));
    }
    if (depth > 0
        && test.op() == Op.EQUAL
        && test.operand(1) == graph.number(0)
        && isTest(test.operand(0))) {
      Sides negated = sides(graph, test.operand(0), depth - 1);
      return new Sides(/* holds= */ negated.fails(), /* fails= */ negated.holds());
    }
    // A plain truth, such as another event, has no distance to offer: it decides or it drops out.
    Node met = graph.number(Double.NEGATIVE_INFINITY);
    Node missed = graph.number(Double.MAX_VALUE);
    return new Sides(graph.apply(Op.IF, test, met, missed), graph.apply(Op.IF, test, missed, met));
  }

  private static boolean isTest(Node node) {
    return Set.of(Op.LESS, Op.AT_MOST, Op.AND, Op.OR, Op.EQUAL).contains(node.op());
  }

  /** How far two terms must be apart for no rounding to change their order. */
  public static Node clearance(Graph graph, Node first, Node second) {
    // The smaller size, since a threshold may be infinite.
    Node size = graph.apply(Op.MIN, graph.apply(Op.ABS, first), graph.apply(Op.ABS, second));
    return graph.plus(graph.times(graph.number(RELATIVE_CLEARANCE), size), graph.number(CLEARANCE));
  }

  private static Sides comparison(Graph graph, Node test) {
    Node lesser = test.operand(0);
    Node greater = test.operand(1);
    Node clearance = clearance(graph, lesser, greater);
    Node gap = graph.minus(greater, lesser);
    Node holds = graph.minus(clearance, gap);
    Node fails = graph.plus(clearance, gap);
    // An exact tie comes from first values, bounds or whole numbers, which no rounding moves.
    Node tie = graph.apply(Op.EQUAL, lesser, greater);
    return test.op() == Op.LESS
        ? new Sides(holds, graph.apply(Op.IF, tie, gap, fails))
        : new Sides(graph.apply(Op.IF, tie, graph.negative(gap), holds), fails);
  }
}
