package dev.turnpike.model.analysis;

import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The range of each term over the whole box and all periods, by interval arithmetic. */
final class Ranges {
  /** After so many passes, a state whose range still grows may be anything. */
  private static final int MOST_PASSES = 8;

  private final Terms terms;
  private final Map<Node, Interval> ranges;

  /** {@code adjusted} may change the range that is found for a term, before others use it. */
  Ranges(Terms terms, BiFunction<Node, Interval, Interval> adjusted) {
    this.terms = terms;
    ranges = new HashMap<>(terms.givenRanges());
    List<Node> carries = terms.computed.stream().filter(node -> node.op() == Op.CARRY).toList();
    Map<Node, Interval> carried = new HashMap<>();
    boolean grew = true;
    for (int pass = 0; grew; pass++) {
      for (Node node : terms.computed) {
        Interval range =
            node.op() == Op.CARRY ? carried.getOrDefault(node, firstRange(node)) : compute(node);
        ranges.put(node, adjusted.apply(node, range));
      }
      grew = false;
      for (Node carry : carries) {
        Graph.Carry definition = terms.graph.definition(carry);
        Interval before = carried.getOrDefault(carry, firstRange(carry));
        Interval reached = of(definition.initial()).hull(of(definition.next()));
        Interval after =
            pass >= MOST_PASSES
                ? Interval.ALL
                : pass == 0 ? before.hull(reached) : before.widened(reached);
        grew |= pass == 0 || !after.equals(before);
        carried.put(carry, after);
      }
    }
  }

  /** The ranges among the points that meet each constraint that holds a term to a number. */
  static Ranges whereFeasible(Terms terms) {

    Map<Node, Interval> allowed = new HashMap<>();
    for (Constraint each : terms.model.constraints()) {
      if (each.lesser().isNumber()) {
        allowed.merge(
            each.greater(),
            new Interval(each.lesser().value(0), Double.POSITIVE_INFINITY),
            Interval::within);
      } else if (each.greater().isNumber()) {
        allowed.merge(
            each.lesser(),
            new Interval(Double.NEGATIVE_INFINITY, each.greater().value(0)),
            Interval::within);
      }
    }
    return new Ranges(
        terms, (node, range) -> range.within(allowed.getOrDefault(node, Interval.ALL)));
  }

  Interval of(Node node) {
    return ranges.getOrDefault(node, Interval.ALL);
  }

  /** A first guess, which later passes can only widen. */
  private Interval firstRange(Node carry) {
    return of(terms.graph.definition(carry).initial());
  }

  private Interval compute(Node node) {
    if (node.op() == Op.INPUT) {
      return terms.givenRanges().getOrDefault(node, Interval.ALL);
    }
    if (terms.sources(node).isEmpty()) {
      return node.op() == Op.EITHER ? new Interval(0, 1) : Interval.ALL;
    }
    if (node.op() == Op.END) {
      return of(terms.graph.definition(node.operand(0)).next());
    }
    return node.op() == Op.MULTIPLY && node.operand(0) == node.operand(1)
        ? of(node.operand(0)).squared()
        : Interval.of(node.op(), node.operands().stream().map(this::of).toList());
  }
}
