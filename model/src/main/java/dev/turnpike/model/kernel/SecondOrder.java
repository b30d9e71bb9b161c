package dev.turnpike.model.kernel;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.SparseCalculus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Terms of a graph with no carries, compiled with their sparse first and second derivatives. Safe
 * for many threads.
 *
 * <p>{@link #values} gives the terms from the inputs. {@link #derivatives} also takes a weight for
 * each term, and gives the terms, their slopes term by term, and the Hessian of their weighted sum.
 */
public final class SecondOrder {
  /** Stands for an infinite slope, as that of a root at 0. Its square is still finite. */
  public static final double STEEPEST = 1e50;

  /** For each term, the inputs in which it has a slope. */
  public final int[][] slopes;

  /** The two inputs of each entry of the Hessian. */
  public final int[][] hessian;

  public final Formulas values;
  public final Formulas derivatives;

  public SecondOrder(Graph graph, List<Node> inputs, IntPredicate isUnknown, List<Node> terms) {
    values = new Formulas(graph, inputs, terms);
    Map<Node, Integer> places = new HashMap<>();
    IntStream.range(0, inputs.size()).forEach(k -> places.put(inputs.get(k), k));
    ToIntFunction<Node> place = node -> requireNonNull(places.get(node));
    SparseCalculus calculus =
        new SparseCalculus(
            graph,
            IntStream.range(0, inputs.size()).filter(isUnknown).mapToObj(inputs::get).toList());
    List<Node> outputs = new ArrayList<>(terms);
    slopes = new int[terms.size()][];
    for (int k = 0; k < slopes.length; k++) {
      Map<Node, Node> found = calculus.gradient(terms.get(k));
      slopes[k] = found.keySet().stream().mapToInt(place).toArray();
      outputs.addAll(found.values());
    }
    List<Node> weights = terms.stream().map(term -> graph.input(false)).toList();
    List<SparseCalculus.Curvature> curvatures = calculus.hessian(terms, weights);
    hessian = new int[curvatures.size()][];
    for (int k = 0; k < hessian.length; k++) {
      SparseCalculus.Curvature entry = curvatures.get(k);
      hessian[k] = new int[] {place.applyAsInt(entry.first()), place.applyAsInt(entry.second())};
      outputs.add(entry.value());
    }
    derivatives =
        new Formulas(graph, Stream.concat(inputs.stream(), weights.stream()).toList(), outputs);
  }

  /**
   * Runs a block of {@link #derivatives}. A slope that is not a number, as that of a length at 0,
   * counts as 0.
   */
  public void differentiate(Formulas.Block block, Formulas.Inputs inputs, int count) {
    block.run(inputs, count, false);
    if (slopesAreFinite(block.outputs, count)) {
      return;
    }
    block.run(inputs, count, true);
    for (int output = slopes.length; output < block.outputs.length; output++) {
      double[] lanes = block.outputs[output];
      for (int i = 0; i < count; i++) {
        if (!Double.isFinite(lanes[i])) {
          lanes[i] = Double.isNaN(lanes[i]) ? 0 : Math.copySign(STEEPEST, lanes[i]);
        }
      }
    }
  }

  private boolean slopesAreFinite(double[][] outputs, int count) {
    for (int output = slopes.length; output < outputs.length; output++) {
      if (!allFinite(outputs[output], count)) {
        return false;
      }
    }
    return true;
  }

  private static boolean allFinite(double[] lanes, int count) {
    for (int i = 0; i < count; i++) {
      if (!(Math.abs(lanes[i]) < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }
}
