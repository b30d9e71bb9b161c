package dev.turnpike.model.graph;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.math.RootFinder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Evaluates nodes one number at a time: at compile time whatever does not depend on decisions, and
 * afterwards the paths of a result. No reduction may depend on itself.
 */
public final class Interpreter {
  private final Graph graph;
  private final int periods;
  private final Map<Node, Binding> inputs;
  private final double[] point;

  /** The latest value of each node, by id. */
  private final double[] values;

  private final BitSet ended = new BitSet();
  private final Map<Node, List<Node>> cones = new HashMap<>();
  private final RootFinder finder = new RootFinder(1);

  /** For nodes that do not depend on decisions. */
  public Interpreter(Graph graph, int periods) {
    this(graph, periods, Map.of(), new double[0]);
  }

  public Interpreter(Graph graph, int periods, Map<Node, Binding> inputs, double[] point) {
    this.graph = graph;
    this.periods = periods;
    this.inputs = inputs;
    this.point = point;
    values = new double[graph.nodes().size()];
  }

  /** For each node its value, or its value in every period if it varies. */
  public Map<Node, double[]> evaluate(Collection<Node> wanted) {
    List<Node> open = new ArrayList<>(graph.reachable(wanted, this::sources));
    open.removeIf(node -> node.op() != Op.END || ended.get(node.id()));
    while (!open.isEmpty()) {
      List<Node> ready = open.stream().filter(this::needsNoOpenReduction).toList();
      if (ready.isEmpty()) {
        throw new IllegalStateException("a reduction depends on itself");
      }
      simulate(ready.stream().map(end -> end.operand(0)).toList(), Map.of());
      for (Node end : ready) {
        values[end.id()] = values[end.operand(0).id()];
        ended.set(end.id());
      }
      open.removeIf(end -> ended.get(end.id()));
    }
    Map<Node, double[]> results = new HashMap<>();
    wanted.forEach(node -> results.put(node, new double[node.varies() ? periods : 1]));
    simulate(wanted, results);
    return results;
  }

  private boolean needsNoOpenReduction(Node end) {
    return withinPeriods(end.operands()).stream()
        .allMatch(node -> node.op() != Op.END || ended.get(node.id()));
  }

  private void simulate(Collection<Node> roots, Map<Node, double[]> results) {
    List<Node> needed = withinPeriods(roots);
    needed.stream().filter(node -> !node.varies()).forEach(node -> compute(node, 0));
    Node[] body = needed.stream().filter(Node::varies).toArray(Node[]::new);
    Node[] carries = needed.stream().filter(node -> node.op() == Op.CARRY).toArray(Node[]::new);
    List<Graph.Carry> definitions = Stream.of(carries).map(graph::definition).toList();
    for (int i = 0; i < carries.length; i++) {
      values[carries[i].id()] = values[definitions.get(i).initial().id()];
    }
    Node[] recorded = results.keySet().toArray(Node[]::new);
    double[][] paths = results.values().toArray(double[][]::new);
    double[] next = new double[carries.length];
    for (int t = 0; t < periods; t++) {
      for (Node node : body) {
        compute(node, t);
      }
      for (int i = 0; i < recorded.length; i++) {
        paths[i][recorded[i].varies() ? t : 0] = values[recorded[i].id()];
      }
      for (int i = 0; i < carries.length; i++) {
        next[i] = values[definitions.get(i).next().id()];
      }
      for (int i = 0; i < carries.length; i++) {
        values[carries[i].id()] = next[i];
      }
    }
  }

  private void compute(Node node, int period) {
    values[node.id()] =
        switch (node.op()) {
          case KNOWN -> node.value(period);
          case PERIOD -> period;
          case INPUT -> requireNonNull(inputs.get(node)).value(point, period);
          case CARRY, END, UNKNOWN -> values[node.id()];
          case ROOT -> root(node, period);
          default -> node.op().apply(operand(node, 0), operand(node, 1), operand(node, 2));
        };
  }

  private double root(Node root, int period) {
    Node unknown = root.operand(0);
    List<Node> cone =
        cones.computeIfAbsent(
            root, key -> new Calculus(graph, unknown).cone(root.operand(1), root.operand(2)));
    double x =
        finder.start(0, operand(root, 3), operand(root, 4), operand(root, 5), operand(root, 6));
    for (int steps = 0; steps < RootFinder.MOST_STEPS && !finder.isDone(0); steps++) {
      values[unknown.id()] = x;
      cone.forEach(node -> compute(node, period));
      x = finder.step(0, x, operand(root, 1), operand(root, 2));
    }
    return x;
  }

  private double operand(Node node, int index) {
    return index < node.operands().size() ? values[node.operand(index).id()] : 0;
  }

  private List<Node> withinPeriods(Collection<Node> roots) {
    return graph.reachable(roots, node -> node.op() == Op.END ? List.of() : sources(node));
  }

  private List<Node> sources(Node node) {
    return node.op() == Op.EITHER ? List.of(node.operand(0)) : graph.sources(node);
  }
}
