package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.syntax.Expr;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values that do not exist: missing cells, lags before the first period, and members beyond a list.
 * Each is NaN. They are followed through the periods, and one that no test guards is an error.
 */
final class Gaps {
  /** {@code inReports} says whether it is an error in a report's path too. */
  private record Source(Expr.Gap gap, boolean inReports) {}

  private final Graph graph;
  private final Map<Node, Source> sources = new HashMap<>();

  /** The periods in which a quantity is missing, for those whose NaN would not show by itself. */
  private final Map<Node, double[]> hidden = new HashMap<>();

  Gaps(Graph graph) {
    this.graph = graph;
  }

  /** Notes a known node, which is missing wherever it is NaN. */
  Node add(Node known, Expr.Gap gap, boolean inReports) {
    sources.put(known, new Source(gap, inReports));
    return known;
  }

  /**
   * Refuses a gap that reaches what is judged or reported. A state that decisions move is then
   * given 0 where it would be missing, since Newton's method needs a number for it.
   */
  void close(int periods, List<Node> judged, List<Node> reports, List<Node> definitions) {
    if (sources.isEmpty()) {
      return;
    }
    List<Node> shown = Stream.concat(reports.stream(), definitions.stream()).toList();
    Spread spread = new Spread(periods, Stream.concat(judged.stream(), shown.stream()).toList());
    judged.forEach(node -> spread.refuse(node, source -> true));
    reports.forEach(node -> spread.refuse(node, source -> source.inReports() || !node.varies()));
    boolean filled = false;
    for (Node carry : spread.carries) {
      Graph.Carry definition = graph.definition(carry);
      if (spread.dependence.decided(carry) && spread.missing.containsKey(definition.next())) {
        Node where = graph.series(spread.mask(definition.next()));
        graph.define(
            carry,
            definition.initial(),
            graph.apply(Op.IF, where, graph.number(0), definition.next()));
        filled = true;
      }
    }
    for (Node node : filled ? shown : List.<Node>of()) {
      if (spread.missing.containsKey(node)) {
        hidden.put(node, spread.mask(node));
      }
    }
  }

  /** A quantity as results show it: NaN wherever it is missing. */
  Node shown(Node node) {
    double[] mask = hidden.get(node);
    if (mask == null) {
      return node;
    }
    return graph.apply(
        Op.IF,
        node.varies() ? graph.series(mask) : graph.number(1),
        graph.number(Double.NaN),
        node);
  }

  /** Where each node that a gap can reach is missing. */
  private final class Spread {
    final Dependence dependence = new Dependence(graph);
    final List<Node> carries;
    final Map<Node, BitSet> missing = new HashMap<>();

    private final int periods;
    private final List<Node> reached;
    private final Map<Node, double[]> tests;
    private final Map<Node, Set<Source>> causes = new HashMap<>();

    /** For each node, by id, why it is missing in the present period. */
    private final @Nullable Source[] now = new Source[graph.nodes().size()];

    Spread(int periods, List<Node> roots) {
      this.periods = periods;
      List<Node> all = graph.reachable(roots, this::sourcesOf);
      Set<Node> below = new HashSet<>(sources.keySet());
      for (int before = 0; before != below.size(); ) {
        before = below.size();
        all.stream()
            .filter(node -> sourcesOf(node).stream().anyMatch(below::contains))
            .forEach(below::add);
      }
      reached = all.stream().filter(below::contains).toList();
      carries = reached.stream().filter(node -> node.op() == Op.CARRY).toList();
      tests =
          new Interpreter(graph, periods)
              .evaluate(
                  reached.stream()
                      .flatMap(node -> guardsOf(node).stream())
                      .filter(
                          test -> !dependence.decided(test) && dependence.unknownOf(test) == null)
                      .toList());
      // A reduction is known only after a pass, and may feed the next.
      for (boolean changed = true; changed; ) {
        changed = pass();
      }
    }

    private List<Node> sourcesOf(Node node) {
      return node.op() == Op.EITHER ? List.of(node.operand(0)) : graph.sources(node);
    }

    private List<Node> guardsOf(Node node) {
      return switch (node.op()) {
        case IF -> List.of(node.operand(0));
        case AND, OR -> node.operands();
        default -> List.of();
      };
    }

    private boolean pass() {
      reached.stream().filter(node -> !node.varies()).forEach(node -> update(node, 0));
      carries.forEach(carry -> now[carry.id()] = now[graph.definition(carry).initial().id()]);
      List<Node> body = reached.stream().filter(Node::varies).toList();
      for (int t = 0; t < periods; t++) {
        for (Node node : body) {
          update(node, t);
        }
        @Nullable Source[] next = new Source[carries.size()];
        for (int k = 0; k < next.length; k++) {
          next[k] = now[graph.definition(carries.get(k)).next().id()];
        }
        for (int k = 0; k < next.length; k++) {
          now[carries.get(k).id()] = next[k];
        }
      }
      boolean changed = false;
      for (Node node : reached) {
        if (node.op() == Op.END && now[node.id()] == null && now[node.operand(0).id()] != null) {
          now[node.id()] = now[node.operand(0).id()];
          changed = true;
        }
      }
      return changed;
    }

    private void update(Node node, int t) {
      Source cause = cause(node, t);
      now[node.id()] = cause;
      if (cause != null) {
        missing.computeIfAbsent(node, key -> new BitSet()).set(t);
        causes.computeIfAbsent(node, key -> new LinkedHashSet<>()).add(cause);
      }
    }

    private @Nullable Source cause(Node node, int t) {
      return switch (node.op()) {
        case KNOWN -> Double.isNaN(node.value(t)) ? sources.get(node) : null;
        case CARRY, END -> now[node.id()];
        case PRESENT -> null;
        case IF -> {
          double test = valueOf(node.operand(0), t);
          yield Double.isNaN(test) ? ofAnyOperand(node) : now[node.operand(test == 0 ? 2 : 1).id()];
        }
        case AND, OR ->
            Double.isNaN(
                    node.op().apply(valueOf(node.operand(0), t), valueOf(node.operand(1), t), 0))
                ? ofAnyOperand(node)
                : null;
        default -> ofAnyOperand(node);
      };
    }

    /** NaN if it depends on decisions. */
    private double valueOf(Node test, int t) {
      double[] values = tests.get(test);
      return values == null ? Double.NaN : values[test.varies() ? t : 0];
    }

    private @Nullable Source ofAnyOperand(Node node) {
      for (Node operand : node.operands()) {
        if (now[operand.id()] != null) {
          return now[operand.id()];
        }
      }
      return null;
    }

    void refuse(Node node, Predicate<Source> counts) {
      for (Source source : causes.getOrDefault(node, Set.of())) {
        if (counts.test(source)) {
          throw source.gap().span().error(source.gap().problem(), source.gap().remedy());
        }
      }
    }

    double[] mask(Node node) {
      BitSet where = requireNonNull(missing.get(node));
      return IntStream.range(0, periods)
          .mapToDouble(t -> where.get(node.varies() ? t : 0) ? 1 : 0)
          .toArray();
    }
  }
}
