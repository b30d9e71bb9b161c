package dev.turnpike.model.staged;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.SparseCalculus;
import dev.turnpike.model.kernel.Formulas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * A cost and some rows as a function of one stage, compiled with their derivatives. Safe for many
 * threads.
 *
 * <p>The inputs of {@link #values} are the leaves, and its outputs the cost and the rows. Those of
 * {@link #derivatives} go on: the inputs with the weight of the cost and of each row, and the
 * outputs with the gradient, the Jacobian row by row, and the Hessian.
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

  final Formulas values;
  final Formulas derivatives;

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
    values = new Formulas(graph, inputs, terms);

    Map<Node, Integer> leafOf = new HashMap<>();
    List<Node> unknowns = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      leafOf.put(inputs.get(k), k);
      if (leaves.get(k) instanceof Leaf.Unknown) {
        unknowns.add(inputs.get(k));
      }
    }
    ToIntFunction<Node> number = node -> requireNonNull(leafOf.get(node));
    SparseCalculus calculus = new SparseCalculus(graph, unknowns);
    List<Node> outputs = new ArrayList<>(terms);
    int[][] slopes = new int[terms.size()][];
    for (int k = 0; k < slopes.length; k++) {
      Map<Node, Node> found = calculus.gradient(terms.get(k));
      slopes[k] = found.keySet().stream().mapToInt(number).toArray();
      outputs.addAll(found.values());
    }
    gradient = slopes[0];
    jacobian = Arrays.copyOfRange(slopes, 1, slopes.length);

    List<Node> weights = terms.stream().map(term -> graph.input(false)).toList();
    List<SparseCalculus.Curvature> curvatures = calculus.hessian(terms, weights);
    hessian = new int[curvatures.size()][];
    for (int k = 0; k < hessian.length; k++) {
      SparseCalculus.Curvature entry = curvatures.get(k);
      hessian[k] = new int[] {number.applyAsInt(entry.first()), number.applyAsInt(entry.second())};
      outputs.add(entry.value());
    }
    derivatives =
        new Formulas(graph, Stream.concat(inputs.stream(), weights.stream()).toList(), outputs);
  }

  int rows() {
    return jacobian.length;
  }
}
