package dev.turnpike.model.staged;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.analysis.Switch;
import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Event;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Root;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a formulation's graph at its carries, and copies each part into a graph of its own. */
final class StageCompiler {
  private static final double[] NO_LOWER = {Double.NEGATIVE_INFINITY};
  private static final double[] NO_UPPER = {Double.POSITIVE_INFINITY};

  /** {@code places} are as for {@link Leaf.End}. */
  private record WideInteger(Leaf leaf, boolean varies, int[] places) {}

  private final Formulation model;
  private final Graph source;
  private final Scenarios scenarios;
  private final Dependence dependence;
  private final Map<Node, Root> roots = new HashMap<>();
  private final Map<Node, Leaf> leafOf = new HashMap<>();
  private final Map<Node, double[]> known = new HashMap<>();
  private final IdentityHashMap<Constraint, Integer> columnOf = new IdentityHashMap<>();
  private final Set<Node> lifted = new LinkedHashSet<>();
  private final Set<Node> kinked;
  private final Map<Node, Switch> switches = new LinkedHashMap<>();
  private final Map<Node, Leaf> sides = new HashMap<>();

  /** The inputs of the integers that have more than two values. */
  private final List<WideInteger> wideIntegers = new ArrayList<>();

  private final List<Node> states = new ArrayList<>();
  private final List<Choice> choices = new ArrayList<>();

  /** A root's own equation stands in for the constraints that bracket it. */
  private final List<Constraint> constraints;

  StageCompiler(Formulation model, Kinks kinks, Scenarios scenarios) {
    this.model = model;
    this.scenarios = scenarios;
    kinked = new LinkedHashSet<>(kinks.lifted());
    int place = 0;
    for (Switch each : kinks.switches()) {
      switches.put(each.node(), each);
      sides.put(each.node(), new Leaf.Side(place, each.node().varies()));
      place += each.node().varies() ? model.periods() : 1;
    }
    source = model.graph();
    dependence = new Dependence(source);
    model.roots().forEach(root -> roots.put(root.value(), root));
    int column = 1;
    for (Constraint constraint : model.constraints()) {
      columnOf.put(constraint, column);
      column += constraint.excess().varies() ? model.periods() : 1;
    }
    constraints =
        model.constraints().stream()
            .filter(each -> each.part() != Constraint.Part.SECOND_HALF)
            .filter(each -> each.part() != Constraint.Part.BRACKET || !isComputed(each.excess()))
            .toList();
  }

  StagedModel compile() {
    List<Node> terms =
        new ArrayList<>(List.of(model.costByPeriod().running(), model.costByPeriod().closing()));
    constraints.forEach(constraint -> terms.add(constraint.excess()));
    model.events().forEach(event -> terms.add(event.row()));
    model.roots().forEach(root -> terms.addAll(termsOf(root)));
    kinked.forEach(kink -> terms.addAll(argumentsOf(kink)));
    List<Node> needed =
        source.reachable(
            terms,
            node ->
                node.op() == Op.CARRY && isComputed(node) ? source.sources(node) : sources(node));
    known.putAll(
        new Interpreter(source, model.periods())
            .evaluate(needed.stream().filter(node -> !isComputed(node)).toList()));
    needed.stream()
        .filter(node -> node.op() == Op.CARRY && isComputed(node))
        .forEach(this::addState);
    model.inputs().keySet().stream()
        .sorted(Comparator.comparingInt(Node::id))
        .forEach(this::addInput);
    model.roots().forEach(this::addRoot);
    kinked.forEach(this::addUnknown);
    Lifting.of(
            needed.stream()
                .filter(
                    node ->
                        dependence.decided(node)
                            && dependence.unknownOf(node) == null
                            && !known.containsKey(node))
                .toList())
        .stream()
        .filter(node -> !leafOf.containsKey(node) && !switches.containsKey(node))
        .forEach(this::lift);
    for (int event = 0; event < model.events().size(); event++) {
      leafOf.put(model.events().get(event).held(), new Leaf.Held(event));
    }
    return new StagedModel(states, choices, opening(), part(true), part(false));
  }

  private static List<Node> termsOf(Root root) {
    return List.of(root.value(), root.residual(), root.lower(), root.upper(), root.unless());
  }

  private List<Node> argumentsOf(Node kink) {
    return Kinks.peakOf(source, kink).map(List::of).orElse(kink.operands());
  }

  private boolean isComputed(Node node) {
    return dependence.decided(node) || dependence.unknownOf(node) != null;
  }

  /** Within one period. A reduction is its carry's next value, in the last. */
  private List<Node> sources(Node node) {
    if (!isComputed(node)
        || roots.containsKey(node)
        || lifted.contains(node)
        || kinked.contains(node)) {
      return List.of();
    }
    return switch (node.op()) {
      case EITHER -> List.of(node.operand(1));
      case END -> List.of(source.definition(node.operand(0)).next());
      default -> node.operands();
    };
  }

  private void addState(Node carry) {
    leafOf.put(carry, new Leaf.State(states.size()));
    states.add(carry);
  }

  private void addInput(Node input) {
    Binding binding = requireNonNull(model.inputs().get(input));
    int slot =
        IntStream.of(binding.slots())
            .filter(each -> each != Binding.FIXED)
            .findFirst()
            .orElse(Binding.FIXED);
    if (slot == Binding.FIXED) {
      known.put(input, binding.fixed());
    } else if (scenarios.sources()[0][slot] == Scenarios.PARAMETER) {
      leafOf.put(input, new Leaf.Parameter(binding));
    } else {
      leafOf.put(input, new Leaf.Chosen(choices.size()));
      choices.add(new Choice.Decided(binding, input.varies()));
      if (IntStream.of(binding.slots()).anyMatch(this::isWideInteger)) {
        wideIntegers.add(
            new WideInteger(new Leaf.Chosen(choices.size() - 1), input.varies(), places(binding)));
      }
    }
  }

  private boolean isWideInteger(int slot) {
    Box box = model.layout().box();
    return slot != Binding.FIXED && box.isInteger(slot) && box.width(slot) > 1;
  }

  /** An integer's place among the joint point's integers, by state of the world and then period. */
  private int[] places(Binding binding) {
    return Stream.of(scenarios.sources())
        .flatMapToInt(
            joint ->
                IntStream.of(binding.slots())
                    .map(
                        slot ->
                            slot == Binding.FIXED
                                ? -1
                                : Arrays.binarySearch(scenarios.box().integers(), joint[slot])))
        .toArray();
  }

  private void addRoot(Root root) {
    Leaf leaf = new Leaf.Chosen(choices.size());
    leafOf.put(root.value(), leaf);
    leafOf.put(root.unknown(), leaf);
    choices.add(
        new Choice.Solved(
            root.value(),
            known.getOrDefault(root.lower(), NO_LOWER),
            known.getOrDefault(root.upper(), NO_UPPER)));
  }

  private void lift(Node term) {
    lifted.add(term);
    addUnknown(term);
  }

  private void addUnknown(Node term) {
    leafOf.put(term, new Leaf.Chosen(choices.size()));
    choices.add(new Choice.Solved(term, NO_LOWER, NO_UPPER));
  }

  private StageFunction opening() {
    List<Node> first = states.stream().map(state -> source.definition(state).initial()).toList();
    Copy copy = new Copy(first);
    first.forEach(value -> copy.rows.add(copy.of(value)));
    return copy.function(copy.graph.number(0), List.of());
  }

  /** What varies with time, or else what does not. */
  private StageFunction part(boolean varies) {
    Node cost = varies ? model.costByPeriod().running() : model.costByPeriod().closing();
    List<Node> nexts =
        states.stream()
            .filter(state -> varies)
            .map(state -> source.definition(state).next())
            .toList();
    List<Constraint> own =
        constraints.stream().filter(each -> each.excess().varies() == varies).toList();
    List<Node> events = model.events().stream().filter(event -> varies).map(Event::row).toList();
    List<Root> solved =
        model.roots().stream().filter(root -> root.value().varies() == varies).toList();

    List<Node> terms = new ArrayList<>(List.of(cost));
    terms.addAll(nexts);
    terms.addAll(events);
    own.forEach(constraint -> terms.add(constraint.excess()));
    solved.forEach(root -> terms.addAll(termsOf(root)));
    List<Node> defined = varies ? List.of() : List.copyOf(lifted);
    terms.addAll(defined);
    defined.forEach(term -> terms.addAll(term.operands()));
    // A peak is one unknown for the whole run, which its term bounds in every period.
    List<Node> bounded =
        kinked.stream()
            .filter(kink -> argumentsOf(kink).stream().anyMatch(Node::varies) == varies)
            .toList();
    terms.addAll(bounded);
    bounded.forEach(kink -> terms.addAll(argumentsOf(kink)));
    List<Node> held = switches.keySet().stream().filter(node -> node.varies() == varies).toList();
    terms.addAll(held);
    Copy copy = new Copy(terms);
    nexts.forEach(next -> copy.rows.add(copy.of(next)));
    own.forEach(
        each -> copy.addRow(copy.of(each.excess()), each.part() != Constraint.Part.FIRST_HALF));
    events.forEach(row -> copy.addRow(copy.of(row), true));
    solved.forEach(root -> addEquation(copy, root));
    defined.forEach(
        term -> copy.addRow(copy.graph.minus(copy.of(term), copy.computed(term)), false));
    bounded.forEach(kink -> addBounds(copy, kink));
    held.forEach(node -> copy.addRow(copy.held(node).row(), true));
    wideIntegers.stream()
        .filter(integer -> integer.varies() == varies)
        .forEach(integer -> addRange(copy, integer.places(), copy.input(integer.leaf())));
    return copy.function(
        scenarios.count() == 1
            ? copy.of(cost)
            : copy.graph.times(copy.input(new Leaf.Probability()), copy.of(cost)),
        own);
  }

  private void addBounds(Copy copy, Node kink) {
    Graph graph = copy.graph;
    Node value = copy.of(kink);
    for (Node argument : argumentsOf(kink)) {
      Node bound = copy.of(argument);
      copy.addRow(
          kink.op() == Op.MIN ? graph.minus(value, bound) : graph.minus(bound, value), true);
      if (kink.op() == Op.ABS) {
        copy.addRow(graph.minus(graph.negative(bound), value), true);
      }
    }
  }

  /** One with only two values is either held or free within its bounds, and needs no rows. */
  private static void addRange(Copy copy, int[] integer, Node value) {
    copy.addRow(copy.graph.minus(copy.input(new Leaf.End(integer, false)), value), true);
    copy.addRow(copy.graph.minus(value, copy.input(new Leaf.End(integer, true))), true);
  }

  private void addEquation(Copy copy, Root root) {
    Graph graph = copy.graph;
    Node value = copy.of(root.value());
    Node lower = copy.of(root.lower());
    Node upper = copy.of(root.upper());
    // Where the root is not sought, its unknown is kept in the middle, out of the way.
    Node offCentre = graph.minus(graph.plus(value, value), graph.plus(lower, upper));
    copy.addRow(
        graph.apply(Op.IF, copy.of(root.unless()), offCentre, copy.of(root.residual())), false);
    if (isComputed(root.lower())) {
      copy.addRow(graph.minus(lower, value), true);
    }
    if (isComputed(root.upper())) {
      copy.addRow(graph.minus(value, upper), true);
    }
  }

  /** Some terms in a graph of their own, whose inputs are leaves. */
  private final class Copy {
    final Graph graph = new Graph();
    final List<Node> rows = new ArrayList<>();
    private final List<Boolean> inequality = new ArrayList<>();
    private final Map<Node, Node> copies = new HashMap<>();
    private final Map<Leaf, Node> inputs = new LinkedHashMap<>();

    Copy(List<Node> terms) {
      for (Node node :
          source.reachable(terms, each -> known.containsKey(each) ? List.of() : sources(each))) {
        copies.put(node, translate(node));
      }
    }

    private Node translate(Node node) {
      double[] values = known.get(node);
      if (values != null) {
        return values.length == 1 ? graph.number(values[0]) : input(new Leaf.Series(values));
      }
      Leaf leaf = leafOf.get(node);
      if (leaf != null) {
        return input(leaf);
      }
      if (switches.containsKey(node)) {
        return held(node).value();
      }
      return node.op() == Op.EITHER || node.op() == Op.END
          ? of(sources(node).get(0))
          : computed(node);
    }

    HeldSwitch held(Node node) {
      return HeldSwitch.of(
          graph,
          requireNonNull(switches.get(node)),
          input(requireNonNull(sides.get(node))),
          computed(node),
          node.operands().stream().map(this::of).toList());
    }

    /** The node's operation on the copies of its operands. */
    Node computed(Node node) {
      return graph.apply(node.op(), node.operands().stream().map(this::of).toArray(Node[]::new));
    }

    Node input(Leaf leaf) {
      return inputs.computeIfAbsent(leaf, key -> graph.input(false));
    }

    Node of(Node node) {
      return requireNonNull(copies.get(node));
    }

    void addRow(Node row, boolean isInequality) {
      rows.add(row);
      inequality.add(isInequality);
    }

    StageFunction function(Node cost, List<Constraint> own) {
      boolean[] kinds = new boolean[inequality.size()];
      IntStream.range(0, kinds.length).forEach(k -> kinds[k] = inequality.get(k));
      return new StageFunction(
          graph,
          List.copyOf(inputs.keySet()),
          List.copyOf(inputs.values()),
          cost,
          rows,
          kinds,
          own.stream().mapToInt(each -> requireNonNull(columnOf.get(each))).toArray());
    }
  }
}
