package dev.turnpike.model.staged;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.kernel.SecondOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A cost and some rows as a function of one stage, compiled with their derivatives. Safe for many
 * threads.
 *
 * <p>Its inputs are the leaves, and its terms the cost and the rows.
 */
final class StageFunction {
  final List<Leaf> leaves;

  /** The first rows are dynamics: they give the states of the next stage. */
  final int dynamics;

  /** For each of the other rows, whether it is an inequality. */
  final boolean[] inequality;

  /**
   * For each of those that is a constraint, its first column in {@link
   * dev.turnpike.model.problem.Batch.Rows}. Events and the equations of roots come after them.
   */
  final int[] columns;

  /** The leaves that the cost depends on, and those that each row does. */
  final int[] gradient;

  final int[][] jacobian;

  /** The two leaves of each entry of the Hessian. */
  final int[][] hessian;

  final SecondOrder compiled;

  /** {@code inputs} has the node of each leaf, and {@code rows} begins with the dynamics. */
  StageFunction(
      Graph graph,
      List<Leaf> leaves,
      List<Node> inputs,
      Node cost,
      List<Node> rows,
      boolean[] inequality,
      int[] columns) {
    this.leaves = leaves;
    this.columns = columns;
    this.inequality = inequality;
    dynamics = rows.size() - inequality.length;
    List<Node> terms = new ArrayList<>(List.of(cost));
    terms.addAll(rows);
    compiled = new SecondOrder(graph, inputs, k -> leaves.get(k) instanceof Leaf.Unknown, terms);
    gradient = compiled.slopes[0];
    jacobian = Arrays.copyOfRange(compiled.slopes, 1, terms.size());
    hessian = compiled.hessian;
  }

  int rows() {
    return jacobian.length;
  }
}
