package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Fits the tolerance of each constraint to the size of its terms. A sum of millions cannot be met
 * to 1e-9, and one of billionths is met to that by anything.
 */
final class Tolerances {
  private static final double LEAST_SIZE = 1e-22;

  /** A tiny constant counts as no less than this share of the terms that it limits. */
  private static final double LEAST_SHARE = 1e-8;

  private static final int SAMPLES = 7;
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /**
   * The magnitudes of the terms that add up to a node.
   *
   * @param known the sum of those that no decision moves
   * @param whole the sum of all
   * @param moved how many of them decisions move, counted up to 2
   */
  private record Size(Node known, Node whole, int moved) {}

  private final Graph graph;
  private final Dependence dependence;
  private final int periods;
  private final Map<Node, Size> sizes = new HashMap<>();

  private Tolerances(Graph graph, int periods) {
    this.graph = graph;
    dependence = new Dependence(graph);
    this.periods = periods;
  }

  static List<Constraint> fitted(
      Graph graph, int periods, Layout layout, List<Constraint> constraints) {
    return new Tolerances(graph, periods).fitted(layout, constraints);
  }

  private List<Constraint> fitted(Layout layout, List<Constraint> constraints) {
    List<Node> rows =
        constraints.stream()
            .filter(each -> each.part() != Constraint.Part.BRACKET)
            .map(Constraint::excess)
            .toList();
    graph.reachable(rows, this::terms).forEach(node -> sizes.put(node, measure(node)));
    Map<Node, Double> typical = typicalIfSmall(layout, rows);
    List<Constraint> fitted = new ArrayList<>();
    for (Constraint each : constraints) {
      if (each.part() == Constraint.Part.BRACKET) {
        fitted.add(each);
        continue;
      }
      Size size = sizeOf(each.excess());
      double magnifier = Score.SMALL / typical.getOrDefault(each.excess(), Score.SMALL);
      // Where a row binds, its only moving term is as large as the others together.
      Node terms = size.moved() <= 1 && magnifier == 1 ? size.known() : size.whole();
      fitted.add(each.allowing(graph.times(graph.number(Score.ROUNDING), terms), magnifier));
    }
    return fitted;
  }

  private Map<Node, Double> typicalIfSmall(Layout layout, List<Node> rows) {
    Map<Node, double[]> known =
        new Interpreter(graph, periods)
            .evaluate(rows.stream().map(row -> sizeOf(row).known()).toList());
    ToDoubleFunction<Node> constant = row -> largest(known, sizeOf(row).known());
    List<Node> doubtful =
        rows.stream().filter(row -> constant.applyAsDouble(row) < Score.SMALL).toList();
    List<Node> wholes = doubtful.stream().map(row -> sizeOf(row).whole()).toList();
    double[][] sampled = new double[doubtful.size()][SAMPLES];
    for (int k = 0; k < SAMPLES && !doubtful.isEmpty(); k++) {
      Map<Node, double[]> values =
          new Interpreter(graph, periods, layout.bindings(), sample(layout.box(), k))
              .evaluate(wholes);
      for (int row = 0; row < sampled.length; row++) {
        sampled[row][k] = largest(values, wholes.get(row));
      }
    }
    Map<Node, Double> typical = new HashMap<>();
    for (int row = 0; row < sampled.length; row++) {
      // The least may be a cancellation, by chance.
      double terms =
          DoubleStream.of(sampled[row])
              .filter(size -> size > 0)
              .sorted()
              .skip(1)
              .findFirst()
              .orElse(1);
      double limit = constant.applyAsDouble(doubtful.get(row));
      double size = limit > 0 ? Math.max(limit, LEAST_SHARE * terms) : terms;
      typical.put(doubtful.get(row), Math.max(LEAST_SIZE, Math.min(Score.SMALL, size)));
    }
    return typical;
  }

  /** A point about the k-th of some evenly spaced levels of the box. */
  private static double[] sample(Box box, int k) {
    return IntStream.range(0, box.dimension())
        .mapToDouble(i -> box.at(i, (k + (i + k + 1) * GOLDEN_RATIO % 1) / SAMPLES))
        .toArray();
  }

  private static double largest(Map<Node, double[]> values, Node node) {
    return DoubleStream.of(requireNonNull(values.get(node)))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** What a node is linear in, with known weights. A state counts as large as it started. */
  private List<Node> terms(Node node) {
    if (!dependence.decided(node)) {
      return List.of();
    }
    return switch (node.op()) {
      case ADD, SUBTRACT -> node.operands();
      case MULTIPLY ->
          node.operands().stream().allMatch(dependence::decided) ? List.of() : node.operands();
      case DIVIDE -> dependence.decided(node.operand(1)) ? List.of() : node.operands();
      case IF -> dependence.decided(node.operand(0)) ? List.of() : node.operands().subList(1, 3);
      case END -> {
        Graph.Carry carry = graph.definition(node.operand(0));
        yield carry.initial() == graph.number(0)
            ? List.of(graph.summand(node.operand(0)).orElse(carry.next()))
            : List.of();
      }
      default -> List.of();
    };
  }

  private Size measure(Node node) {
    List<Size> terms = terms(node).stream().map(this::sizeOf).toList();
    if (terms.isEmpty()) {
      return atom(node);
    }
    Size first = terms.get(0);
    if (node.op() == Op.END) {
      return graph.summand(node.operand(0)).isPresent()
          ? new Size(graph.sum(first.known()), graph.sum(first.whole()), 2)
          : new Size(graph.last(first.known()), graph.last(first.whole()), first.moved());
    }
    Size second = terms.get(1);
    if (node.op() == Op.IF) {
      return new Size(
          graph.apply(Op.IF, node.operand(0), first.known(), second.known()),
          graph.apply(Op.IF, node.operand(0), first.whole(), second.whole()),
          Math.max(first.moved(), second.moved()));
    }
    Op op = node.op() == Op.SUBTRACT ? Op.ADD : node.op();
    return new Size(
        graph.apply(op, first.known(), second.known()),
        graph.apply(op, first.whole(), second.whole()),
        Math.min(2, first.moved() + second.moved()));
  }

  private Size atom(Node node) {
    Node magnitude = graph.apply(Op.ABS, node);
    if (!dependence.decided(node)) {
      return new Size(magnitude, magnitude, 0);
    }
    if (node.op() == Op.CARRY && !dependence.decided(graph.definition(node).initial())) {
      Node first = graph.apply(Op.ABS, graph.definition(node).initial());
      return new Size(first, graph.plus(magnitude, first), 1);
    }
    return new Size(graph.number(0), magnitude, 1);
  }

  private Size sizeOf(Node node) {
    return requireNonNull(sizes.get(node));
  }
}
