package dev.turnpike.model.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Exact first and second derivatives in many unknowns at once, as further terms of a graph that has
 * no carries. Only those that can differ from 0 are built.
 *
 * <p>Both run backwards. The arm of an {@code if} that is not chosen gets a weight of 0, so where
 * its slope is not a number, products must be taken with 0 absorbing.
 */
public final class SparseCalculus {

  /** One second derivative. A pair of distinct unknowns is listed once. */
  public record Curvature(Node first, Node second, Node value) {}

  /** An operand that the unknowns move, and a node's derivative in it. */
  private record Partial(Node operand, Node slope) {}

  private final Graph graph;
  private final Calculus calculus;
  private final Node zero;
  private final Node one;
  private final BitSet moved = new BitSet();
  private final Map<Node, List<Partial>> partials = new HashMap<>();

  /** Latest first, with the unknowns after all else. */
  private final Comparator<Node> backwards =
      Comparator.comparingInt(
          node -> node.op() == Op.INPUT ? Integer.MAX_VALUE - node.id() : -node.id());

  /** For the terms that the graph has now. The unknowns are some of its inputs. */
  public SparseCalculus(Graph graph, List<Node> unknowns) {
    this.graph = graph;
    zero = graph.number(0);
    one = graph.number(1);
    calculus = new Calculus(graph, zero);
    unknowns.forEach(unknown -> moved.set(unknown.id()));
    for (Node node : graph.nodes()) {
      for (int i = firstSmoothOperand(node); i < node.operands().size(); i++) {
        if (moved.get(node.operand(i).id())) {
          moved.set(node.id());
        }
      }
    }
  }

  private static int firstSmoothOperand(Node node) {
    return node.op().isStep() ? node.operands().size() : node.op() == Op.IF ? 1 : 0;
  }

  /** A term's derivative in each unknown that moves it. */
  public Map<Node, Node> gradient(Node term) {
    TreeMap<Node, Node> adjoints = new TreeMap<>(backwards);
    add(adjoints, term, one);
    while (!adjoints.isEmpty() && adjoints.firstKey().op() != Op.INPUT) {
      Map.Entry<Node, Node> latest = adjoints.pollFirstEntry();
      passBack(adjoints, latest.getKey(), latest.getValue());
    }
    return adjoints.descendingMap();
  }

  /**
   * The Hessian of the sum of some terms times their weights, by the edge pushing of Gower and
   * Mello (2012).
   */
  public List<Curvature> hessian(List<Node> terms, List<Node> weights) {
    TreeMap<Node, Node> adjoints = new TreeMap<>(backwards);
    for (int k = 0; k < terms.size(); k++) {
      add(adjoints, terms.get(k), weights.get(k));
    }
    TreeMap<Node, Map<Node, Node>> edges = new TreeMap<>(backwards);
    while (!adjoints.isEmpty() && adjoints.firstKey().op() != Op.INPUT) {
      Map.Entry<Node, Node> latest = adjoints.pollFirstEntry();
      Node node = latest.getKey();
      Map<Node, Node> own = edges.remove(node);
      if (own != null) {
        own.forEach((other, weight) -> push(edges, node, other, weight));
      }
      List<Partial> slopes = partials(node);
      for (int a = 0; a < slopes.size(); a++) {
        for (int b = 0; b <= a; b++) {
          link(
              edges,
              slopes.get(a).operand(),
              slopes.get(b).operand(),
              times(latest.getValue(), second(node, slopes, a, b)));
        }
      }
      passBack(adjoints, node, latest.getValue());
    }
    List<Curvature> entries = new ArrayList<>();
    edges.forEach(
        (first, row) ->
            row.forEach((second, value) -> entries.add(new Curvature(first, second, value))));
    return entries;
  }

  private void passBack(Map<Node, Node> adjoints, Node node, Node adjoint) {
    for (Partial partial : partials(node)) {
      add(adjoints, partial.operand(), times(adjoint, partial.slope()));
    }
  }

  /** Moves a second derivative in a node and another to that node's operands. */
  private void push(Map<Node, Map<Node, Node>> edges, Node node, Node other, Node weight) {
    List<Partial> slopes = partials(node);
    for (int a = 0; a < slopes.size(); a++) {
      Node operand = slopes.get(a).operand();
      Node pushed = times(weight, slopes.get(a).slope());
      if (other != node) {
        link(edges, operand, other, operand == other ? times(graph.number(2), pushed) : pushed);
      }
      for (int b = 0; b <= a && other == node; b++) {
        link(edges, operand, slopes.get(b).operand(), times(pushed, slopes.get(b).slope()));
      }
    }
  }

  private void link(Map<Node, Map<Node, Node>> edges, Node a, Node b, Node value) {
    boolean inOrder = backwards.compare(a, b) <= 0;
    if (value != zero) {
      add(
          edges.computeIfAbsent(inOrder ? a : b, key -> new LinkedHashMap<>()),
          inOrder ? b : a,
          value);
    }
  }

  private void add(Map<Node, Node> sums, Node key, Node value) {
    if (moved.get(key.id())) {
      sums.merge(key, value, graph::plus);
    }
  }

  private List<Partial> partials(Node node) {
    List<Partial> found = partials.get(node);
    if (found == null) {
      found = new ArrayList<>(2);
      for (int i = firstSmoothOperand(node); i < node.operands().size(); i++) {
        Node operand = node.operand(i);
        if (moved.get(operand.id()) && (found.isEmpty() || found.get(0).operand() != operand)) {
          found.add(new Partial(operand, partial(node, operand)));
        }
      }
      partials.put(node, found);
    }
    return found;
  }

  private Node partial(Node node, Node operand) {
    if ((node.op() == Op.MIN || node.op() == Op.MAX) && !moved.get(node.operand(0).id())) {
      // In a tie with a constant, as on a bound, the slope is that of the side that moves.
      return graph.apply(Op.EQUAL, operand, node);
    }
    List<Node> slopes = new ArrayList<>();
    node.operands().forEach(each -> slopes.add(each == operand ? one : zero));
    return calculus.derivative(node, slopes);
  }

  /** A node's second derivative in two of its operands, with {@code b <= a}. */
  private Node second(Node node, List<Partial> slopes, int a, int b) {
    return switch (node.op()) {
      case ADD, SUBTRACT, MIN, MAX, IF, ABS -> zero;
      default ->
          slopes.size() == 1
              ? derivative(slopes.get(0).slope(), node, slopes.get(0))
              : secondInTwo(node, a + b);
    };
  }

  /** {@code inSecond} says how many of the two derivatives are in the second operand. */
  private Node secondInTwo(Node node, int inSecond) {
    Node x = node.operand(0);
    Node y = node.operand(1);
    if (node.op() == Op.MULTIPLY) {
      return inSecond == 1 ? one : zero;
    }
    if (node.op() == Op.DIVIDE) {
      Node top = inSecond == 1 ? graph.number(-1) : times(graph.number(2), node);
      return inSecond == 0 ? zero : graph.over(top, graph.times(y, y));
    }
    if (node.op() == Op.ATAN2) {
      Node squared = graph.plus(times(x, x), times(y, y));
      Node top =
          inSecond == 1
              ? graph.minus(times(x, x), times(y, y))
              : times(graph.number(inSecond == 0 ? -2 : 2), times(x, y));
      return graph.over(top, times(squared, squared));
    }
    Node ln = graph.apply(Op.LN, x);
    Node less = graph.minus(y, one);
    return switch (inSecond) {
      case 0 -> times(times(y, less), graph.apply(Op.POWER, x, graph.minus(less, one)));
      case 1 -> times(graph.apply(Op.POWER, x, less), graph.plus(one, times(y, ln)));
      default -> times(node, times(ln, ln));
    };
  }

  /** Of a short term that is made of a node, its one moved operand, and constants. */
  private Node derivative(Node term, Node node, Partial partial) {
    if (term == partial.operand() || term == node) {
      return term == node ? partial.slope() : one;
    }
    if (term.operands().isEmpty() || node.operands().contains(term)) {
      return zero;
    }
    List<Node> slopes = new ArrayList<>();
    term.operands().forEach(operand -> slopes.add(derivative(operand, node, partial)));
    return slopes.stream().allMatch(zero::equals) ? zero : calculus.derivative(term, slopes);
  }

  private Node times(Node x, Node y) {
    if (x == zero || y == zero) {
      return zero;
    }
    return x == one ? y : y == one ? x : graph.times(x, y);
  }
}
