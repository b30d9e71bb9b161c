package dev.turnpike.model.graph;

import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Normal;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds new terms from old: by putting one node in place of another, and by differentiating. */
public final class Calculus {
  private final Graph graph;
  private final Node unknown;
  private final Node zero;

  public Calculus(Graph graph, Node unknown) {
    this.graph = graph;
    this.unknown = unknown;
    zero = graph.number(0);
  }

  /** The nodes of some terms that depend on the unknown, operands first, without the unknown. */
  public List<Node> cone(Node... terms) {
    Set<Node> dependent = new LinkedHashSet<>(List.of(unknown));
    for (Node node :
        graph.reachable(
            List.of(terms), each -> each.id() > unknown.id() ? each.operands() : List.of())) {
      if (node.operands().stream().anyMatch(dependent::contains)) {
        dependent.add(node);
      }
    }
    return dependent.stream().skip(1).toList();
  }

  public boolean involves(Node term) {
    return term == unknown || !cone(term).isEmpty();
  }

  /** The term with a value in place of the unknown. */
  public Node at(Node term, Node value) {
    Map<Node, Node> replaced = new HashMap<>(Map.of(unknown, value));
    for (Node node : cone(term)) {
      replaced.put(
          node,
          graph.apply(
              node.op(),
              node.operands().stream()
                  .map(operand -> replaced.getOrDefault(operand, operand))
                  .toArray(Node[]::new)));
    }
    return replaced.getOrDefault(term, term);
  }

  /** The term's derivative in the unknown. */
  public Node derivative(Node term) {
    Map<Node, Node> slopes = new HashMap<>(Map.of(unknown, graph.number(1)));
    for (Node node : cone(term)) {
      slopes.put(
          node,
          derivative(
              node,
              node.operands().stream()
                  .map(operand -> slopes.getOrDefault(operand, zero))
                  .toList()));
    }
    return slopes.getOrDefault(term, zero);
  }

  /** A node's derivative, given those of its operands. */
  Node derivative(Node node, List<Node> slopes) {
    Node x = node.operand(0);
    Node dx = slopes.get(0);
    Node y = node.operand(node.operands().size() > 1 ? 1 : 0);
    Node dy = slopes.get(slopes.size() > 1 ? 1 : 0);
    return switch (node.op()) {
      case ADD -> sum(dx, dy);
      case SUBTRACT -> sum(dx, product(dy, graph.number(-1)));
      case MULTIPLY -> sum(product(dx, y), product(dy, x));
      case DIVIDE ->
          dx == zero && dy == zero
              ? zero
              : graph.over(sum(dx, product(dy, graph.negative(node))), y);
      case POWER ->
          sum(
              product(
                  dx, graph.times(y, graph.apply(Op.POWER, x, graph.minus(y, graph.number(1))))),
              product(
                  dy, graph.apply(Op.IF, node, graph.times(node, graph.apply(Op.LN, x)), zero)));
      case MIN, MAX -> graph.apply(Op.IF, graph.apply(Op.EQUAL, x, node), dx, dy);
      case IF -> graph.apply(Op.IF, x, dy, slopes.get(2));
      // Only an event has two versions, and both are steps.
      case EITHER -> zero;
      case ATAN2 -> {
        Node squared = graph.plus(graph.times(x, x), graph.times(y, y));
        yield sum(
            product(dx, graph.over(y, squared)),
            product(dy, graph.over(graph.negative(x), squared)));
      }
      default -> node.op().isStep() ? zero : product(dx, slope(node, x));
    };
  }

  /** As {@link Op#slope}, in nodes. */
  private Node slope(Node value, Node x) {
    Node one = graph.number(1);
    return switch (value.op()) {
      case ABS -> graph.minus(graph.apply(Op.LESS, zero, x), graph.apply(Op.LESS, x, zero));
      case SQRT -> graph.over(graph.number(0.5), value);
      case EXP -> value;
      case EXP2 -> graph.times(graph.number(Logarithm.LN_2), value);
      case EXPM1 -> graph.plus(value, one);
      case LN -> graph.over(one, x);
      case LOG1P -> graph.over(one, graph.plus(one, x));
      case LOG2 -> graph.over(graph.number(1 / Logarithm.LN_2), x);
      case SIN -> graph.apply(Op.COS, x);
      case COS -> graph.negative(graph.apply(Op.SIN, x));
      case TAN -> graph.plus(one, graph.times(value, value));
      case ATAN -> graph.over(one, graph.plus(one, graph.times(x, x)));
      case TANH -> graph.minus(one, graph.times(value, value));
      case LOG10 -> graph.over(graph.number(1 / Logarithm.LN_10), x);
      case ASIN, ACOS ->
          graph.over(
              graph.number(value.op() == Op.ASIN ? 1 : -1),
              graph.apply(Op.SQRT, graph.times(graph.minus(one, x), graph.plus(one, x))));
      case SINH -> graph.apply(Op.COSH, x);
      case COSH -> graph.apply(Op.SINH, x);
      case ERF ->
          graph.times(
              graph.number(Normal.ERF_SLOPE),
              graph.apply(Op.EXP, graph.negative(graph.times(x, x))));
      case LGAMMA -> graph.apply(Op.DIGAMMA, x);
      case DIGAMMA -> graph.apply(Op.TRIGAMMA, x);
      case TRIGAMMA -> graph.apply(Op.TETRAGAMMA, x);
      case NORMCDF -> density(x, zero);
      case LOGNORMCDF -> density(x, value);
      default -> throw new IllegalStateException("no derivative for " + value.op());
    };
  }

  /** The normal density at x, over the exponential of {@code logDivisor}. */
  private Node density(Node x, Node logDivisor) {
    Node exponent = graph.minus(graph.times(graph.number(-0.5), graph.times(x, x)), logDivisor);
    return graph.times(graph.number(Normal.density(0)), graph.apply(Op.EXP, exponent));
  }

  private Node sum(Node x, Node y) {
    return x == zero ? y : y == zero ? x : graph.plus(x, y);
  }

  private Node product(Node slope, Node factor) {
    return slope == zero ? zero : slope == graph.number(1) ? factor : graph.times(slope, factor);
  }
}
