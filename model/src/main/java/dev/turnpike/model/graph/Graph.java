package dev.turnpike.model.graph;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.math.Power;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model's terms. Building one shares it if it exists, folds it if its operands are numbers, and
 * turns simple powers into products and roots. Arithmetic is otherwise left in the order written.
 */
public final class Graph {
  private static final int LONGEST_PRODUCT = 16;

  /** How a {@link Op#CARRY} starts, and what it hands to the next period. */
  public record Carry(Node initial, Node next) {}

  private record Term(Op op, List<Node> operands, long bits) {
    // Written out, because the JVM takes a fiftieth of a second to link a record's own.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Term term
          && op == term.op
          && bits == term.bits
          && operands.equals(term.operands);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * op.hashCode() + operands.hashCode()) + Long.hashCode(bits);
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final Set<Node> missing = new HashSet<>();
  private final Map<Term, Node> shared = new HashMap<>();
  private final Map<Node, Carry> carries = new HashMap<>();

  public List<Node> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  public Node number(double value) {
    return shared.computeIfAbsent(
        new Term(Op.KNOWN, List.of(), Double.doubleToLongBits(value)),
        term -> add(Op.KNOWN, List.of(), false, value));
  }

  /** A known number for each period. */
  public Node series(double[] values) {
    return add(Op.KNOWN, List.of(), true, values);
  }

  /** NaN, as a node of its own, by which a use of it can be traced. It is never folded. */
  public Node missing() {
    Node node = add(Op.KNOWN, List.of(), false, Double.NaN);
    missing.add(node);
    return node;
  }

  public Node period() {
    return share(Op.PERIOD, List.of(), true);
  }

  /** A new decision: one for the whole run, or one for each period. */
  public Node input(boolean perPeriod) {
    return add(Op.INPUT, List.of(), perPeriod);
  }

  public Node unknown() {
    return add(Op.UNKNOWN, List.of(), false);
  }

  public Node held() {
    return add(Op.HELD, List.of(), false);
  }

  /** A new carry, to be completed by {@link #define} once its next value can be written. */
  public Node carry() {
    return add(Op.CARRY, List.of(), true);
  }

  public void define(Node carry, Node initial, Node next) {
    carries.put(carry, new Carry(initial, next));
  }

  public Carry definition(Node carry) {
    return requireNonNull(carries.get(carry));
  }

  public Node sum(Node term) {
    return reduce(0, total -> plus(total, term));
  }

  public Node peak(Node term) {
    return reduce(Double.NEGATIVE_INFINITY, highest -> apply(Op.MAX, highest, term));
  }

  public Node last(Node term) {
    return reduce(0, earlier -> term);
  }

  private Node reduce(double start, UnaryOperator<Node> update) {
    Node carry = carry();
    define(carry, number(start), update.apply(carry));
    return end(carry);
  }

  /** What a carry holds after the last period. */
  Node end(Node carry) {
    return share(Op.END, List.of(carry), false);
  }

  /** The term that a carry adds to itself in each period, if that is all it does. */
  public Optional<Node> summand(Node carry) {
    Node next = definition(carry).next();
    return next.op() == Op.ADD && next.operand(0) == carry
        ? Optional.of(next.operand(1))
        : Optional.empty();
  }

  public Node plus(Node x, Node y) {
    return apply(Op.ADD, x, y);
  }

  public Node minus(Node x, Node y) {
    return apply(Op.SUBTRACT, x, y);
  }

  public Node times(Node x, Node y) {
    return apply(Op.MULTIPLY, x, y);
  }

  public Node over(Node x, Node y) {
    return apply(Op.DIVIDE, x, y);
  }

  public Node negative(Node x) {
    return times(number(-1), x);
  }

  public Node apply(Op op, Node... operands) {
    List<Node> list = List.of(operands);
    if (list.stream()
        .allMatch(node -> node.isNumber() && (op == Op.PRESENT || !missing.contains(node)))) {
      return number(fold(op, list));
    }
    if (op == Op.IF && operands[0].isNumber() && !Double.isNaN(operands[0].value(0))) {
      return operands[0].value(0) == 0 ? operands[2] : operands[1];
    }
    if (op == Op.POWER && operands[0] == number(2)) {
      return apply(Op.EXP2, operands[1]);
    }
    Node simpler =
        op == Op.POWER && operands[1].isNumber()
            ? simplePower(operands[0], operands[1].value(0))
            : null;
    return simpler != null ? simpler : share(op, list, list.stream().anyMatch(Node::varies));
  }

  /** The nodes that a node is computed from; for a carry, those of its definition. */
  public List<Node> sources(Node node) {
    Carry carry = node.op() == Op.CARRY ? carries.get(node) : null;
    return carry == null ? node.operands() : List.of(carry.initial(), carry.next());
  }

  /** The roots and all that {@code sources} leads to from them, operands first. */
  public List<Node> reachable(Collection<Node> roots, Function<Node, List<Node>> sources) {
    BitSet seen = new BitSet();
    Deque<Node> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!seen.get(node.id())) {
        seen.set(node.id());
        open.addAll(sources.apply(node));
      }
    }
    return seen.stream().mapToObj(nodes::get).toList();
  }

  private static double fold(Op op, List<Node> operands) {
    double[] x = new double[3];
    for (int i = 0; i < operands.size(); i++) {
      x[i] = operands.get(i).value(0);
    }
    return op == Op.POWER ? StrictMath.pow(x[0], x[1]) : op.apply(x[0], x[1], x[2]);
  }

  private @Nullable Node simplePower(Node base, double exponent) {
    if (exponent == 0.5) {
      return apply(Op.SQRT, base);
    }
    if (exponent == 0.25) {
      return apply(Op.SQRT, apply(Op.SQRT, base));
    }
    if (exponent == 0 || !Power.isWhole(exponent) || Math.abs(exponent) > LONGEST_PRODUCT) {
      return null;
    }
    Node product = product(base, (int) Math.abs(exponent));
    return exponent > 0 ? product : over(number(1), product);
  }

  private Node product(Node base, int factors) {
    if (factors == 1) {
      return base;
    }
    Node half = product(base, factors / 2);
    Node square = times(half, half);
    return factors % 2 == 0 ? square : times(square, base);
  }

  private Node share(Op op, List<Node> operands, boolean varies) {
    return shared.computeIfAbsent(new Term(op, operands, 0), term -> add(op, operands, varies));
  }

  private Node add(Op op, List<Node> operands, boolean varies, double... values) {
    Node node = new Node(nodes.size(), op, operands, varies, values);
    nodes.add(node);
    return node;
  }
}
