package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out and checks the bounds and guesses of a model's decisions. */
final class Bounds {
  private static final double LARGEST_REAL = 1e150;
  private static final double LARGEST_INTEGER = 1e15;

  private final Graph graph;
  private final Scope scope;
  private final Settings settings;
  private final List<Statement.Choice> choices;
  private final int periods;
  private final IdentityHashMap<Expr, Node> nodes = new IdentityHashMap<>();

  Bounds(Graph graph, Scope scope, Settings settings, List<Statement.Choice> choices, int periods) {
    this.graph = graph;
    this.scope = scope;
    this.settings = settings;
    this.choices = choices;
    this.periods = periods;
    long count = 0;
    for (Statement.Choice choice : choices) {
      count += size(choice);
      if (count > Limits.DECISIONS) {
        throw choice
            .name()
            .span()
            .error(
                "with '"
                    + choice.name().text()
                    + "' the model has "
                    + Numbers.count(count)
                    + " decisions, over the limit of "
                    + Numbers.count(Limits.DECISIONS),
                "Use fewer periods or fewer decisions.");
      }
      expressions(choice).forEach(expr -> nodes.put(expr, scope.translate(expr)));
    }
  }

  /** The bounds that are not plain numbers. Guesses may have gaps. */
  List<Node> nodes() {
    return choices.stream()
        .flatMap(choice -> Stream.of(choice.range().lower(), choice.range().upper()))
        .map(end -> requireNonNull(nodes.get(end)))
        .filter(end -> !end.isNumber())
        .toList();
  }

  Layout layout(Timing timing, boolean statesGuessed) {
    choices.forEach(
        choice -> expressions(choice).forEach(expr -> requireKnown(choice, expr, timing)));
    Map<Node, double[]> values = new Interpreter(graph, periods).evaluate(nodes.values());
    List<Layout.Entry> entries = new ArrayList<>();
    for (Statement.Choice choice : choices) {
      Function<Expr, double[]> path =
          expr -> {
            double[] known = requireNonNull(values.get(nodes.get(expr)));
            return IntStream.range(0, size(choice))
                .mapToDouble(t -> known[known.length == 1 ? 0 : t])
                .toArray();
          };
      Decision decision =
          new Decision(
              choice.name().text(),
              choice.role(),
              choice.description(),
              path.apply(choice.range().lower()),
              path.apply(choice.range().upper()));
      for (int t = 0; t < decision.size(); t++) {
        check(choice, decision, t);
      }
      settings.of(choice.name()).ifPresent(value -> fix(decision, choice.whole(), value));
      entries.add(
          new Layout.Entry(
              decision,
              choice,
              scope.bound(choice.name()),
              choice.guess() == null ? null : path.apply(choice.guess())));
    }
    return new Layout(entries, statesGuessed);
  }

  /** For a range that only needs checking where its ends are plain numbers. */
  static void checkConstant(Expr.Name name, Statement.Range range, Node lower, Node upper) {
    if (lower.isNumber() && upper.isNumber()) {
      if (!(Math.abs(lower.value(0)) <= LARGEST_REAL && Math.abs(upper.value(0)) <= LARGEST_REAL)) {
        throw range
            .span()
            .error(
                "the bounds of '"
                    + name.span().text()
                    + "' are "
                    + Numbers.exact(lower.value(0))
                    + " and "
                    + Numbers.exact(upper.value(0)),
                "A root is sought between finite bounds. Give generous ones.");
      }
      requireInOrder(name, range, lower.value(0), upper.value(0), LARGEST_REAL, "");
    }
  }

  private static void requireInOrder(
      Expr.Name name,
      Statement.Range range,
      double lower,
      double upper,
      double largest,
      String when) {
    if (!(Math.abs(lower) <= largest || lower == Double.NEGATIVE_INFINITY)
        || !(Math.abs(upper) <= largest || upper == Double.POSITIVE_INFINITY)) {
      throw range
          .span()
          .error(
              "the bounds of '"
                  + name.span().text()
                  + "' are "
                  + Numbers.exact(lower)
                  + " and "
                  + Numbers.exact(upper)
                  + when,
              "Give bounds of size up to "
                  + Numbers.rounded(largest, 1)
                  + ", or write -inf and inf for none.");
    }
    if (lower > upper) {
      throw reversed(name, range, lower, upper, when);
    }
  }

  static InputException reversed(
      Expr.Name name, Statement.Range range, double lower, double upper, String when) {
    return range
        .span()
        .error(
            "the bounds of '"
                + name.span().text()
                + "' are reversed"
                + when
                + ": "
                + Numbers.exact(lower)
                + " is above "
                + Numbers.exact(upper),
            "Write the lower bound first.");
  }

  private void requireKnown(Statement.Choice choice, Expr expr, Timing timing) {
    Node node = requireNonNull(nodes.get(expr));
    if (timing.decided(node)) {
      throw expr.span()
          .error(
              "a bound or guess cannot depend on decisions",
              "Leave this bound out, and state the limit with 'require'.");
    }
    if (node.varies() && choice.role() != Role.CONTROL) {
      throw expr.span()
          .error(
              "'" + choice.name().text() + "' is one decision, so this cannot vary with time",
              "For one decision in each period, write 'control'.");
    }
  }

  /** Also rounds an integer's bounds inwards. */
  private static void check(Statement.Choice choice, Decision decision, int t) {
    double lower = decision.lower()[t];
    double upper = decision.upper()[t];
    String when = t == 0 ? "" : " at t = " + t;
    boolean whole = choice.whole();
    requireInOrder(
        choice.name(), choice.range(), lower, upper, whole ? LARGEST_INTEGER : LARGEST_REAL, when);
    if (whole) {
      decision.lower()[t] = Math.ceil(lower) + 0.0;
      decision.upper()[t] = Math.floor(upper) + 0.0;
      if (decision.lower()[t] > decision.upper()[t]) {
        throw choice
            .range()
            .span()
            .error("no whole number lies within these bounds", "Widen them.");
      }
    }
  }

  private static void fix(Decision decision, boolean whole, double value) {
    double[] values =
        Layout.fitted(Settings.place(decision.name()), decision, whole, new double[] {value});
    System.arraycopy(values, 0, decision.lower(), 0, values.length);
    System.arraycopy(values, 0, decision.upper(), 0, values.length);
  }

  private int size(Statement.Choice choice) {
    return choice.role() == Role.CONTROL ? periods : 1;
  }

  private static Stream<Expr> expressions(Statement.Choice choice) {
    return Stream.concat(
        Stream.of(choice.range().lower(), choice.range().upper()),
        Stream.ofNullable(choice.guess()));
  }
}
