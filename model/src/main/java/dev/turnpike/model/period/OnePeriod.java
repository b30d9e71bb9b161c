package dev.turnpike.model.period;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.kernel.Formulas;
import dev.turnpike.model.kernel.SecondOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Some terms of a model as a function of one period's states and controls, with their derivatives.
 * A {@code final} is taken as if this period were the last. Safe for many threads.
 */
public final class OnePeriod {
  private static final int MOST_LANES = 128;

  private final SecondOrder compiled;
  private final int unknowns;
  private final int leaves;
  private final List<double[]> series = new ArrayList<>();
  private boolean kinked;

  /**
   * The leaves are the {@code unknown} nodes, in which there are derivatives, and then the {@code
   * given} ones. They must include all the states and inputs that the terms read.
   *
   * @param smoothed whether each {@code min}, {@code max} and {@code abs} is rounded off by {@link
   *     Lanes#smoothing}
   */
  public OnePeriod(
      Formulation model, List<Node> unknown, List<Node> given, List<Node> terms, boolean smoothed) {
    unknowns = unknown.size();
    leaves = unknowns + given.size();
    Graph source = model.graph();
    Graph graph = new Graph();
    Map<Node, Node> copies = new HashMap<>();
    List<Node> inputs = new ArrayList<>();
    for (Node leaf : Stream.concat(unknown.stream(), given.stream()).toList()) {
      inputs.add(graph.input(false));
      copies.put(leaf, inputs.get(inputs.size() - 1));
    }
    Node smoothing = graph.input(false);
    inputs.add(smoothing);
    Dependence dependence = new Dependence(source);
    List<Node> needed =
        source.reachable(
            terms, node -> dependence.decided(node) ? operands(source, node) : List.of());
    Map<Node, double[]> known =
        new Interpreter(source, model.periods())
            .evaluate(needed.stream().filter(node -> !dependence.decided(node)).toList());
    for (Node node : needed.stream().filter(each -> !copies.containsKey(each)).toList()) {
      double[] values = known.get(node);
      Node[] operands =
          values != null
              ? new Node[0]
              : operands(source, node).stream().map(copies::get).toArray(Node[]::new);
      if (values != null && node.varies()) {
        series.add(values);
        inputs.add(graph.input(false));
        copies.put(node, inputs.get(inputs.size() - 1));
      } else if (values != null) {
        copies.put(node, graph.number(values[0]));
      } else {
        boolean isKink = Set.of(Op.MIN, Op.MAX, Op.ABS).contains(node.op());
        kinked |= isKink;
        copies.put(
            node,
            node.op() == Op.END
                ? operands[0]
                : isKink && smoothed
                    ? rounded(graph, node.op(), operands, smoothing)
                    : graph.apply(node.op(), operands));
      }
    }
    compiled =
        new SecondOrder(graph, inputs, k -> k < unknowns, terms.stream().map(copies::get).toList());
  }

  /** What a node reads within its period. */
  public static List<Node> operands(Graph graph, Node node) {
    return node.op() == Op.END
        ? List.of(graph.definition(node.operand(0)).next())
        : node.operands();
  }

  /** With the distance between the two arguments replaced by a hyperbola. */
  private static Node rounded(Graph graph, Op op, Node[] operands, Node smoothing) {
    Node x = operands[0];
    Node y = op == Op.ABS ? graph.negative(x) : operands[1];
    if (Stream.of(x, y).anyMatch(each -> each.isNumber() && Double.isInfinite(each.value(0)))) {
      return graph.apply(op, operands);
    }
    UnaryOperator<Node> square = term -> graph.times(term, term);
    Node size = graph.plus(graph.number(1), graph.plus(square.apply(x), square.apply(y)));
    Node distance =
        graph.apply(
            Op.SQRT,
            graph.plus(
                square.apply(graph.minus(x, y)), graph.times(square.apply(smoothing), size)));
    return graph.times(
        graph.number(0.5),
        graph.apply(op == Op.MIN ? Op.SUBTRACT : Op.ADD, graph.plus(x, y), distance));
  }

  public boolean hasKinks() {
    return kinked;
  }

  /** The unknowns in which a term has a slope. */
  public int[] slopesOf(int term) {
    return compiled.slopes[term];
  }

  /** Working memory for one thread. */
  public Lanes lanes() {
    return new Lanes();
  }

  /** Many points of one period, side by side. */
  public final class Lanes implements Formulas.Inputs {
    private final Formulas.Block values = compiled.values.block(MOST_LANES);
    private final Formulas.Block derivatives = compiled.derivatives.block(MOST_LANES);

    /** The most points at once. */
    public final int size = Math.min(values.lanes(), derivatives.lanes());

    /** By leaf, and then by lane. */
    public final double[][] inputs = new double[leaves][size];

    /** Of each term in {@link #curvature}, likewise. */
    public final double[][] weights = new double[compiled.slopes.length][size];

    public int period;

    /** The width of a rounded kink, as a share of its arguments. */
    public double smoothing;

    private Lanes() {}

    /** The terms in the first so many lanes. */
    public double[][] values(int count) {
      values.run(this, count, false);
      return values.outputs;
    }

    /** The same, with the derivatives that {@link #slopes} and {@link #curvature} then give. */
    public double[][] differentiate(int count) {
      compiled.differentiate(derivatives, this, count);
      return derivatives.outputs;
    }

    /** Sets each term's slope in each unknown. Those that are always 0 are left as they are. */
    public void slopes(int lane, double[][] into) {
      int output = compiled.slopes.length;
      for (int term = 0; term < compiled.slopes.length; term++) {
        for (int unknown : compiled.slopes[term]) {
          into[term][unknown] = derivatives.outputs[output++][lane];
        }
      }
    }

    /** Adds the Hessian of the weighted terms. */
    public void curvature(int lane, double[][] into) {
      int output = derivatives.outputs.length - compiled.hessian.length;
      for (int[] entry : compiled.hessian) {
        double value = derivatives.outputs[output++][lane];
        into[entry[0]][entry[1]] += value;
        into[entry[1]][entry[0]] += entry[0] == entry[1] ? 0 : value;
      }
    }

    @Override
    public void read(int input, double[] lanes, int count) {
      int firstWeight = leaves + 1 + series.size();
      if (input < leaves || input >= firstWeight) {
        System.arraycopy(
            input < leaves ? inputs[input] : weights[input - firstWeight], 0, lanes, 0, count);
      } else {
        Arrays.fill(
            lanes, 0, count, input == leaves ? smoothing : series.get(input - leaves - 1)[period]);
      }
    }
  }
}
