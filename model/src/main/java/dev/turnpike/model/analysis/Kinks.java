package dev.turnpike.model.analysis;

import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Box;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The places where a model is not smooth in its decisions.
 *
 * @param lifted each {@code abs}, {@code max} or {@code peak} that it never pays to overstate, and
 *     each {@code min} that it never pays to understate. It can be an unknown that its arguments
 *     bound, and the optimum stays the same.
 * @param switches the other kinks, and the tests on real decisions
 */
public record Kinks(List<Node> lifted, List<Switch> switches) {
  public static final Kinks NONE = new Kinks(List.of(), List.of());

  /** {@code parameters} are the coordinates that stand for uncertain parameters. */
  public static Kinks of(Formulation model, BitSet parameters) {
    if (model.program().isPresent()) {
      return NONE;
    }
    Terms terms = new Terms(model, parameters);
    List<Node> candidates = candidates(terms);
    if (candidates.isEmpty()) {
      return NONE;
    }
    Monotonicity monotonicity = new Monotonicity(terms);
    Ranges ranges = Ranges.whereFeasible(terms);
    List<Node> lifted = new ArrayList<>();
    List<Switch> switches = new ArrayList<>();
    for (Node node : candidates) {
      if (node.op() == Op.MIN
          ? monotonicity.neverHelpsToLower(node)
          : !isTest(node) && monotonicity.neverHelpsToRaise(node)) {
        lifted.add(node);
      } else if (node.op() != Op.END) {
        Interval second = node.op() == Op.ABS ? Interval.around(0) : ranges.of(node.operand(1));
        Interval gap = Interval.of(Op.SUBTRACT, List.of(ranges.of(node.operand(0)), second));
        if (gap.sign() == 0 || (isTest(node) && (gap.low() == 0 || gap.high() == 0))) {
          switches.add(new Switch(node, gap.sign() != 0));
        }
      }
    }
    return new Kinks(lifted, switches);
  }

  /** The term of which a node is the peak, if it is one. */
  public static Optional<Node> peakOf(Graph graph, Node node) {
    if (node.op() != Op.END) {
      return Optional.empty();
    }
    Node next = graph.definition(node.operand(0)).next();
    return next.op() == Op.MAX && next.operand(0) == node.operand(0)
        ? Optional.of(next.operand(1))
        : Optional.empty();
  }

  /** The switches, counted in every period in which they apply. */
  public int switchCount(int periods) {
    return switches.stream().mapToInt(each -> each.node().varies() ? periods : 1).sum();
  }

  private static boolean isTest(Node node) {
    return node.op() == Op.LESS || node.op() == Op.AT_MOST;
  }

  /**
   * Those that only events and roots read are left to them, and a peak's running maximum to the
   * peak.
   */
  private static List<Node> candidates(Terms terms) {
    List<Node> roots = new ArrayList<>(List.of(terms.model.cost()));
    terms.model.constraints().stream()
        .filter(each -> each.part() != Constraint.Part.BRACKET)
        .forEach(each -> roots.add(each.excess()));
    List<Node> read = terms.graph.reachable(roots, terms::sources);
    Set<Node> peaks = new HashSet<>();
    Set<Node> running = new HashSet<>();
    for (Node node : read) {
      if (peakOf(terms.graph, node).isPresent()) {
        peaks.add(node);
        running.add(terms.graph.definition(node.operand(0)).next());
      }
    }
    List<Node> kinked =
        read.stream()
            .filter(
                node ->
                    peaks.contains(node)
                        || isTest(node)
                        || node.op() == Op.ABS
                        || node.op() == Op.MIN
                        || node.op() == Op.MAX)
            .filter(node -> !running.contains(node) && !terms.sources(node).isEmpty())
            .toList();
    if (kinked.isEmpty()) {
      return kinked;
    }
    Box box = terms.model.layout().box();
    Set<Node> moved = terms.movedBy(slot -> true);
    Set<Node> byReals = terms.movedBy(slot -> !box.isInteger(slot));
    return kinked.stream().filter(node -> (isTest(node) ? byReals : moved).contains(node)).toList();
  }
}
