package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.compile.Constraint.Part;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Collects a model's constraints, from its {@code require} lines and its states' domains. */
final class Constraints {
  private record Comparison(String text, Node lesser, Node greater, Part part) {}

  private final Graph graph;
  private final Scope scope;
  private final List<Comparison> comparisons = new ArrayList<>();

  /** The test of each constraint that has a {@code when}, by the constraint's text. */
  private final Map<String, List<Node>> guards = new LinkedHashMap<>();

  Constraints(Graph graph, Scope scope) {
    this.graph = graph;
    this.scope = scope;
  }

  /** The constraints that can bind. A cap on a peak becomes a smooth cap in every period. */
  List<Constraint> list(Timing timing) {
    List<Constraint> constraints = new ArrayList<>();
    for (Comparison comparison : comparisons) {
      Node lesser = comparison.lesser();
      Node greater = comparison.greater();
      if (lesser == graph.number(0) && greater == lesser) {
        continue;
      }
      if (comparison.part() == Part.INEQUALITY || comparison.part() == Part.BRACKET) {
        if (lesser == graph.number(Double.NEGATIVE_INFINITY)
            || greater == graph.number(Double.POSITIVE_INFINITY)) {
          continue;
        }
        Scope.Reduction reduction = scope.reductions().get(lesser);
        if (reduction != null
            && reduction.function().equals("peak")
            && !greater.varies()
            && !timing.late(greater)) {
          lesser = reduction.term();
        }
      }
      constraints.add(
          new Constraint(
              comparison.text(),
              lesser,
              greater,
              graph.minus(lesser, greater),
              comparison.part(),
              graph.number(0),
              1));
    }
    return constraints;
  }

  /** The largest excess as it is judged, or 0. */
  static Node violation(Graph graph, List<Constraint> constraints) {
    BinaryOperator<Node> larger = (x, y) -> graph.apply(Op.MAX, x, y);
    List<Node> excesses = constraints.stream().map(each -> each.judged(graph)).toList();
    Optional<Node> overTime =
        excesses.stream().filter(Node::varies).reduce(larger).map(graph::peak);
    return Stream.concat(overTime.stream(), excesses.stream().filter(excess -> !excess.varies()))
        .reduce(graph.number(0), larger);
  }

  /** Names each constraint whose test changes with the period, and yet holds in none. */
  List<String> warnings(int periods) {
    if (guards.isEmpty()) {
      return List.of();
    }
    Map<Node, double[]> values =
        new Interpreter(graph, periods)
            .evaluate(guards.values().stream().flatMap(List::stream).toList());
    Predicate<Node> never =
        test ->
            test.varies()
                && DoubleStream.of(requireNonNull(values.get(test))).allMatch(value -> value == 0);
    return guards.entrySet().stream()
        .filter(guard -> guard.getValue().stream().allMatch(never))
        .map(
            guard ->
                "The condition "
                    + guard.getKey()
                    + " applies in no period. Check its 'when': t starts at 0, and ends one short of the number of periods.")
        .toList();
  }

  void addBracket(String meaning, Node excess) {
    comparisons.add(new Comparison(meaning, excess, graph.number(0), Part.BRACKET));
  }

  void add(Statement.Require require) {
    Expr.Chain chain = require.comparison();
    List<Node> sides = chain.operands().stream().map(scope::translate).toList();
    if (chain.operands().get(0) instanceof Expr.Call call && call.is(Expr.WHEN)) {
      guards
          .computeIfAbsent(require.meaning(), key -> new ArrayList<>())
          .add(scope.translate(call.arguments().get(0)));
    }
    for (int i = 0; i < chain.operators().size(); i++) {
      String operator = chain.operators().get(i);
      if (!operator.equals(">=")) {
        comparisons.add(
            new Comparison(
                require.meaning(),
                sides.get(i),
                sides.get(i + 1),
                operator.equals("==") ? Part.FIRST_HALF : Part.INEQUALITY));
      }
      if (!operator.equals("<=")) {
        comparisons.add(
            new Comparison(
                require.meaning(),
                sides.get(i + 1),
                sides.get(i),
                operator.equals("==") ? Part.SECOND_HALF : Part.INEQUALITY));
      }
    }
  }

  void addDomain(Statement.State state) {
    Statement.Range domain = state.domain();
    if (domain == null) {
      return;
    }
    Node value = scope.bound(state.name());
    Node lower = scope.translate(domain.lower());
    Node upper = scope.translate(domain.upper());
    if (lower.isNumber() && upper.isNumber() && lower.value(0) > upper.value(0)) {
      throw Bounds.reversed(state.name(), domain, lower.value(0), upper.value(0), "");
    }
    Node initial = graph.definition(value).initial();
    if (Stream.of(graph.apply(Op.LESS, initial, lower), graph.apply(Op.LESS, upper, initial))
        .anyMatch(graph.number(1)::equals)) {
      throw state
          .initial()
          .span()
          .error(
              "'"
                  + state.name().text()
                  + "' starts at "
                  + Numbers.exact(initial.value(0))
                  + ", outside its domain",
              "Change the first value, or widen " + domain.span().text() + ".");
    }
    String text = "'" + state.name().text() + " in " + domain.span().text() + "'";
    comparisons.add(new Comparison(text, lower, value, Part.INEQUALITY));
    comparisons.add(new Comparison(text, value, upper, Part.INEQUALITY));
  }
}
