package dev.turnpike.model.graph;

import java.util.List;

/** A term of a {@link Graph}. Equal terms are one node, so nodes are compared by identity. */
public final class Node {
  private final int id;
  private final Op op;
  private final List<Node> operands;
  private final boolean varies;
  private final double[] values;

  Node(int id, Op op, List<Node> operands, boolean varies, double... values) {
    this.id = id;
    this.op = op;
    this.operands = operands;
    this.varies = varies;
    this.values = values;
  }

  /** The node's place in its graph, which is after all its operands. */
  public int id() {
    return id;
  }

  public Op op() {
    return op;
  }

  public List<Node> operands() {
    return operands;
  }

  public Node operand(int index) {
    return operands.get(index);
  }

  /** Whether the term may differ from one period to the next. */
  public boolean varies() {
    return varies;
  }

  /** Whether this is one plain number. */
  public boolean isNumber() {
    return op == Op.KNOWN && !varies;
  }

  /** The value of a {@link Op#KNOWN} node in a period. */
  public double value(int period) {
    return values[varies ? period : 0];
  }

  /** Cheaper than the identity's hash, and the same in every run. */
  @Override
  public int hashCode() {
    return id * 0x9e3779b9;
  }

  @Override
  public String toString() {
    return op + "#" + id;
  }
}
