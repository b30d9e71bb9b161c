package dev.turnpike.model.analysis;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Root;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.problem.Box;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The terms that a model's cost and constraints are computed from, on a smooth branch. */
final class Terms {
  final Formulation model;
  final Graph graph;

  /** Those that depend on inputs, with operands first. A root or an event counts as given. */
  final List<Node> computed;

  /** The range of each of the others, and of each input. */
  private final Lazy<Map<Node, Interval>> given;

  private final List<Node> known;
  private final Dependence dependence;
  private final BitSet parameters;
  private final Set<Node> rootValues;

  /** {@code parameters} are the coordinates that stand for uncertain parameters. */
  Terms(Formulation model, BitSet parameters) {
    this.model = model;
    this.parameters = parameters;
    graph = model.graph();
    dependence = new Dependence(graph);
    rootValues = model.roots().stream().map(Root::value).collect(Collectors.toSet());
    List<Node> roots = new ArrayList<>(model.rows());
    roots.add(model.cost());
    roots.addAll(hidden());
    List<Node> all = graph.reachable(roots, this::sources);
    computed = all.stream().filter(dependence::decided).toList();
    known = all.stream().filter(node -> !dependence.decided(node)).toList();
    given = new Lazy<>(this::measureGiven);
  }

  /** What events and roots read, beyond the cost and the constraints. */
  List<Node> hidden() {
    List<Node> hidden = new ArrayList<>();
    model.events().forEach(event -> hidden.add(event.row()));
    model
        .roots()
        .forEach(
            root ->
                hidden.addAll(List.of(root.residual(), root.lower(), root.upper(), root.unless())));
    return hidden;
  }

  List<Node> sources(Node node) {
    if (node.op() == Op.EITHER || node.op() == Op.UNKNOWN || isRoot(node)) {
      return List.of();
    }
    return dependence.decided(node) || dependence.unknownOf(node) != null
        ? graph.sources(node)
        : List.of();
  }

  private boolean isRoot(Node node) {
    return rootValues.contains(node);
  }

  /** Whether a term exists only within the search for a root. */
  boolean isWithinRoot(Node node) {
    return dependence.unknownOf(node) != null;
  }

  /** The coordinates of an input that a search may choose. */
  IntStream chosen(Node input) {
    Binding binding = model.inputs().get(input);
    return binding == null
        ? IntStream.empty()
        : IntStream.of(binding.slots())
            .filter(slot -> slot != Binding.FIXED && !parameters.get(slot));
  }

  /** The terms that depend on a root, or on such coordinates of a search. */
  Set<Node> movedBy(IntPredicate coordinate) {
    Set<Node> moved = new HashSet<>(rootValues);
    for (int before = -1; before != moved.size(); ) {
      before = moved.size();
      for (Node node : computed) {
        if (node.op() == Op.INPUT
            ? chosen(node).anyMatch(coordinate)
            : sources(node).stream().anyMatch(moved::contains)) {
          moved.add(node);
        }
      }
    }
    return moved;
  }

  Map<Node, Interval> givenRanges() {
    return given.get();
  }

  private Map<Node, Interval> measureGiven() {
    Map<Node, Interval> ranges = new HashMap<>();
    new Interpreter(graph, model.periods())
        .evaluate(known.stream().filter(node -> !isWithinRoot(node)).toList())
        .forEach((node, values) -> ranges.put(node, Interval.around(values)));
    Box box = model.layout().box();
    model
        .inputs()
        .forEach(
            (input, binding) -> {
              int[] slots = binding.slots();
              double[] ends = new double[2 * slots.length];
              for (int t = 0; t < slots.length; t++) {
                ends[2 * t] = binding.value(box.least(), t);
                ends[2 * t + 1] = binding.value(box.most(), t);
              }
              ranges.put(input, Interval.around(ends));
            });
    return ranges;
  }
}
