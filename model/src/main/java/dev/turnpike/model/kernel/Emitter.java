package dev.turnpike.model.kernel;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Turns the decided part of a graph into a {@link Program}; the rest becomes tables of numbers. */
final class Emitter {
  private final Graph graph;
  private final int periods;
  private final Map<Node, Binding> inputs;
  private final Dependence dependence;
  private final Map<Node, Operand> operands = new HashMap<>();
  private final Map<Node, Operand> written = new HashMap<>();
  private final List<Instruction> setup = new ArrayList<>();
  private final List<Instruction> body = new ArrayList<>();
  private final List<Instruction> closing = new ArrayList<>();
  private int registers = Operand.ONES + 1;
  private int controls;

  /** The instructions inside the search for each root, by its unknown. */
  private final Map<Node, List<Instruction>> searches = new HashMap<>();

  private Emitter(Graph graph, int periods, Map<Node, Binding> inputs) {
    this.graph = graph;
    this.periods = periods;
    this.inputs = inputs;
    dependence = new Dependence(graph);
  }

  /**
   * The program whose outcome is the outputs in order, one that varies taking a column a period.
   */
  static Program emit(Formulation model, List<Node> outputs) {
    return emit(model.graph(), model.periods(), model.inputs(), outputs);
  }

  static Program emit(Graph graph, int periods, Map<Node, Binding> inputs, List<Node> outputs) {
    return new Emitter(graph, periods, inputs).program(outputs);
  }

  private Program program(List<Node> outputs) {
    List<Node> needed = graph.reachable(outputs, this::sources);
    new Interpreter(graph, periods)
        .evaluate(needed.stream().filter(node -> !isComputed(node)).toList())
        .forEach((node, values) -> operands.put(node, Operand.known(values)));
    List<Node> decided = needed.stream().filter(dependence::decided).toList();
    Map<Node, List<Integer>> columns = new HashMap<>();
    int width = 0;
    for (Node output : outputs) {
      columns.computeIfAbsent(output, key -> new ArrayList<>()).add(width);
      width += output.varies() ? periods : 1;
    }
    for (Node node : needed) {
      if (isComputed(node)) {
        operands.put(node, translate(node));
      }
      for (int column : columns.getOrDefault(node, List.of())) {
        int register = plain(node).register();
        section(node).add(new Instruction.Store(register, column));
      }
    }
    List<Node> carried = decided.stream().filter(node -> node.op() == Op.CARRY).toList();
    int[] carries = carried.stream().mapToInt(carry -> operand(carry).register()).toArray();
    int[] nexts = connect(carried);
    return new Program(
        array(setup),
        array(body),
        array(closing),
        carried,
        carries,
        nexts,
        registers,
        1 + controls,
        periods,
        width);
  }

  /** Starts each carry, and returns the register of its next value, which is that carry's alone. */
  private int[] connect(List<Node> carries) {
    Set<Integer> unclaimed =
        body.stream().map(Instruction::out).collect(Collectors.toCollection(HashSet::new));
    unclaimed.remove(Operand.ONES);
    int[] nexts = new int[carries.size()];
    for (int i = 0; i < nexts.length; i++) {
      Graph.Carry definition = graph.definition(carries.get(i));
      setup.add(
          new Instruction.Copy(operand(carries.get(i)).register(), operand(definition.initial())));
      Operand next = operand(definition.next());
      nexts[i] =
          next.isPlain() && unclaimed.remove(next.register())
              ? next.register()
              : add(body, new Instruction.Copy(registers, next)).register();
    }
    return nexts;
  }

  private boolean isComputed(Node node) {
    return dependence.decided(node) || dependence.unknownOf(node) != null;
  }

  private List<Node> sources(Node node) {
    if (!isComputed(node)) {
      return List.of();
    }
    return node.op() == Op.EITHER ? List.of(node.operand(0)) : graph.sources(node);
  }

  private Operand translate(Node node) {
    return switch (node.op()) {
      case INPUT ->
          add(
              section(node),
              new Instruction.Load(
                  registers, requireNonNull(inputs.get(node)), node.varies() ? ++controls : 0));
      case CARRY, UNKNOWN -> Operand.of(registers++);
      case ROOT -> solve(node);
      case END, EITHER -> operand(sources(node).get(0));
      case ADD, SUBTRACT, MULTIPLY -> arithmetic(node);
      case DIVIDE -> compute(node, this::operand);
      case POWER -> compute(node, term -> operand(term).isKnown() ? operand(term) : plain(term));
      default -> compute(node, this::plain);
    };
  }

  private Operand solve(Node root) {
    int[] read = root.operands().stream().mapToInt(each -> plain(each).register()).toArray();
    section(root)
        .add(
            new Instruction.Solve(
                read[0],
                array(section(root.operand(0))),
                read[1],
                read[2],
                Arrays.copyOfRange(read, 3, 7)));
    return Operand.of(read[0]);
  }

  /** Arithmetic with a known number costs no instruction: it goes into the operand. */
  private Operand arithmetic(Node node) {
    boolean knownFirst = !isComputed(node.operand(0));
    Node known = node.operand(knownFirst ? 0 : 1);
    Node other = node.operand(knownFirst ? 1 : 0);
    if (isComputed(known)) {
      return compute(node, this::operand);
    }
    double[] number = operand(known).scale();
    Operand term = operand(other);
    if (term.isKnown() || (node.op() == Op.MULTIPLY ? !term.isPlain() : term.isShifted())) {
      term = plain(other);
    }
    if (node.op() == Op.MULTIPLY) {
      return new Operand(term.register(), number, term.offset());
    }
    if (node.op() == Op.ADD) {
      return new Operand(term.register(), term.scale(), number);
    }
    return knownFirst
        ? new Operand(term.register(), negated(term.scale()), number)
        : new Operand(term.register(), term.scale(), negated(number));
  }

  private Operand compute(Node node, Function<Node, Operand> form) {
    Operand[] read = {Operand.NONE, Operand.NONE, Operand.NONE};
    for (int i = 0; i < node.operands().size(); i++) {
      read[i] = form.apply(node.operand(i));
    }
    return add(
        section(node), new Instruction.Compute(node.op(), registers, read[0], read[1], read[2]));
  }

  private Operand operand(Node node) {
    return requireNonNull(operands.get(node));
  }

  /** The node's value in a register, with no scale or offset. */
  private Operand plain(Node node) {
    Operand operand = operand(node);
    return operand.isPlain()
        ? operand
        : written.computeIfAbsent(
            node, key -> add(section(node), new Instruction.Copy(registers, operand)));
  }

  private Operand add(List<Instruction> section, Instruction instruction) {
    section.add(instruction);
    return Operand.of(registers++);
  }

  private List<Instruction> section(Node node) {
    Node unknown = dependence.unknownOf(node);
    if (unknown != null) {
      return searches.computeIfAbsent(unknown, key -> new ArrayList<>());
    }
    return node.varies() ? body : dependence.late(node) ? closing : setup;
  }

  private static double[] negated(double[] values) {
    return DoubleStream.of(values).map(value -> -value).toArray();
  }

  private static Instruction[] array(List<Instruction> instructions) {
    return instructions.toArray(Instruction[]::new);
  }
}
