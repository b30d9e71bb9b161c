package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Score;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tightens inequalities that are linear in whole numbers: 4 a + 4 b <= 7 becomes 4 a + 4 b <= 4
 * (Chvátal, 1973). The same whole points meet both, but a relaxation of the second gives a far
 * better bound.
 */
final class IntegerRounding {
  /** The share of the spacing by which an excess may be above 0 and still count as 0. */
  private static final double SLACK = 1e-6;

  /** A finer spacing than this gains nothing, and would be lost in a constraint's tolerance. */
  private static final BigDecimal FINEST = new BigDecimal("0.01");

  /** Stands for a node whose values are not evenly spaced. */
  private static final BigDecimal UNEVEN = BigDecimal.ONE.negate();

  private final Graph graph;
  private final Layout layout;
  private final Dependence dependence;

  /** Within a period, a node's values at any two whole points differ by a multiple of this. */
  private final Map<Node, BigDecimal> spacings = new HashMap<>();

  private IntegerRounding(Graph graph, Layout layout) {
    this.graph = graph;
    this.layout = layout;
    dependence = new Dependence(graph);
  }

  static List<Constraint> tightened(
      Graph graph, int periods, Layout layout, List<Constraint> constraints) {
    return layout.box().integers().length == 0
        ? constraints
        : new IntegerRounding(graph, layout).tightened(periods, constraints);
  }

  private List<Constraint> tightened(int periods, List<Constraint> constraints) {
    List<Node> rows =
        constraints.stream()
            .filter(each -> each.part() == Constraint.Part.INEQUALITY)
            .map(Constraint::excess)
            .toList();
    List<Node> nodes =
        graph.reachable(rows, graph::sources).stream().filter(dependence::decided).toList();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Node node : nodes) {
        BigDecimal spacing = common(of(node), measure(node));
        changed |= spacing.compareTo(of(node)) != 0;
        spacings.put(node, spacing);
      }
    }
    double[] whole = DoubleStream.of(layout.box().guess()).map(Math::rint).toArray();
    Map<Node, double[]> values =
        new Interpreter(graph, periods, layout.bindings(), whole)
            .evaluate(rows.stream().filter(row -> of(row).compareTo(FINEST) >= 0).toList());
    return constraints.stream()
        .map(
            each ->
                each.part() == Constraint.Part.INEQUALITY
                        && of(each.excess()).compareTo(FINEST) >= 0
                    ? tightened(each, requireNonNull(values.get(each.excess())))
                    : each)
        .toList();
  }

  /** Adds the distance from 0 down to the highest excess that can be attained and is allowed. */
  private Constraint tightened(Constraint constraint, double[] attained) {
    double spacing = of(constraint.excess()).doubleValue();
    double[] room =
        DoubleStream.of(attained)
            .map(
                excess -> {
                  double distance = spacing * Math.ceil(excess / spacing - SLACK) - excess;
                  boolean isExact = Math.abs(excess) * Score.ROUNDING < SLACK * spacing;
                  return isExact && distance > SLACK * spacing ? distance : 0;
                })
            .toArray();
    if (DoubleStream.of(room).allMatch(distance -> distance == 0)) {
      return constraint;
    }
    return constraint.withExcess(
        graph.plus(
            constraint.excess(),
            constraint.excess().varies() ? graph.series(room) : graph.number(room[0])));
  }

  private BigDecimal of(Node node) {
    return spacings.getOrDefault(node, BigDecimal.ZERO);
  }

  private BigDecimal measure(Node node) {
    return switch (node.op()) {
      case INPUT -> ofInput(layout.bindings().get(node));
      case ADD, SUBTRACT, CARRY, END ->
          graph.sources(node).stream()
              .map(this::of)
              .reduce(BigDecimal.ZERO, IntegerRounding::common);
      case IF ->
          dependence.decided(node.operand(0))
              ? UNEVEN
              : common(of(node.operand(1)), of(node.operand(2)));
      case MULTIPLY ->
          node.operand(0).isNumber()
              ? scaled(node.operand(1), node.operand(0))
              : scaled(node.operand(0), node.operand(1));
      default -> UNEVEN;
    };
  }

  private BigDecimal ofInput(@Nullable Binding binding) {
    return binding != null
            && IntStream.of(binding.slots())
                .allMatch(
                    slot ->
                        slot == Binding.FIXED
                            || Arrays.binarySearch(layout.box().integers(), slot) >= 0)
        ? BigDecimal.ONE
        : UNEVEN;
  }

  private BigDecimal scaled(Node term, Node factor) {
    return factor.isNumber() && Double.isFinite(factor.value(0)) && of(term).signum() >= 0
        ? of(term).multiply(BigDecimal.valueOf(Math.abs(factor.value(0))))
        : UNEVEN;
  }

  /**
   * The greatest common divisor. It can only fall, and not for ever, so passes over the states end.
   */
  private static BigDecimal common(BigDecimal a, BigDecimal b) {
    if (a.signum() < 0 || b.signum() < 0) {
      return UNEVEN;
    }
    int scale = Math.max(a.scale(), b.scale());
    BigDecimal divisor =
        new BigDecimal(
                a.setScale(scale).unscaledValue().gcd(b.setScale(scale).unscaledValue()), scale)
            .stripTrailingZeros();
    return divisor.signum() > 0 && divisor.compareTo(FINEST) < 0 ? UNEVEN : divisor;
  }
}
