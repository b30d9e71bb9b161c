package dev.turnpike.model.analysis;

import dev.turnpike.model.graph.Node;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the terms whose rise, or whose fall, can never lower the cost or help to meet a constraint.
 * Signs are taken with every kink free to move outwards, as it is once it is lifted.
 */
final class Monotonicity {
  private static final int RISE_HELPS = 1;
  private static final int FALL_HELPS = 2;
  private static final int EITHER_HELPS = RISE_HELPS | FALL_HELPS;

  private final Ranges ranges;
  private final Map<Node, Integer> helps = new HashMap<>();
  private final Deque<Node> changed = new ArrayDeque<>();

  Monotonicity(Terms terms) {

    ranges = new Ranges(terms, Monotonicity::freed);
    mark(terms.model.cost(), FALL_HELPS);
    // An equality is two rows of opposite signs.
    terms.model.rows().forEach(row -> mark(row, FALL_HELPS));
    terms.hidden().forEach(term -> mark(term, EITHER_HELPS));
    while (!changed.isEmpty()) {
      Node node = changed.pop();
      List<Node> sources = terms.sources(node);
      for (int i = 0; i < sources.size(); i++) {
        mark(sources.get(i), passedOn(node, i));
      }
    }
  }

  boolean neverHelpsToRaise(Node node) {
    return helpOf(node) == FALL_HELPS;
  }

  boolean neverHelpsToLower(Node node) {
    return helpOf(node) == RISE_HELPS;
  }

  private static Interval freed(Node node, Interval range) {
    return switch (node.op()) {
      case MAX, ABS -> new Interval(range.low(), Double.POSITIVE_INFINITY);
      case MIN -> new Interval(Double.NEGATIVE_INFINITY, range.high());
      default -> range;
    };
  }

  private int helpOf(Node node) {
    return helps.getOrDefault(node, 0);
  }

  private void mark(Node node, int help) {
    if ((helpOf(node) | help) != helpOf(node)) {
      helps.put(node, helpOf(node) | help);
      changed.push(node);
    }
  }

  private int passedOn(Node node, int operand) {
    int help = helpOf(node);
    int slope = slope(node, operand);
    int passed =
        slope == 0 || help == EITHER_HELPS ? EITHER_HELPS : slope > 0 ? help : EITHER_HELPS - help;
    // A rise can also bring an argument into the domain.
    return needsPositive(node) && operand == 0 && sign(node.operand(0)) <= 0
        ? passed | RISE_HELPS
        : passed;
  }

  private boolean needsPositive(Node node) {
    return switch (node.op()) {
      case SQRT, LN, LOG2, LOG10, LOG1P, POWER -> true;
      default -> false;
    };
  }

  /** The sign of a node's slope in an operand, or 0 if it may be either. */
  private int slope(Node node, int operand) {
    return switch (node.op()) {
      case CARRY,
          END,
          ADD,
          MIN,
          MAX,
          SQRT,
          EXP,
          EXP2,
          EXPM1,
          LN,
          LOG1P,
          LOG2,
          LOG10,
          ATAN,
          SINH,
          TANH,
          ERF,
          NORMCDF,
          LOGNORMCDF ->
          1;
      case SUBTRACT -> operand == 0 ? 1 : -1;
      case MULTIPLY -> sign(node.operand(1 - operand));
      case DIVIDE ->
          operand == 0
              ? sign(node.operand(1))
              : -sign(node.operand(0)) * Math.abs(sign(node.operand(1)));
      case POWER -> operand == 0 && isPowerOfPositive(node) ? sign(node.operand(1)) : 0;
      case ABS -> sign(node.operand(0));
      case IF -> operand == 0 ? 0 : 1;
      default -> 0;
    };
  }

  private boolean isPowerOfPositive(Node power) {
    Interval exponent = ranges.of(power.operand(1));
    return sign(power.operand(0)) > 0
        || (exponent.isPoint() && exponent.low() != Math.rint(exponent.low()));
  }

  private int sign(Node node) {
    return ranges.of(node).sign();
  }
}
