package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Calculus;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.math.Normal;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.ForeignForms;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** Translates expressions into nodes, given the nodes of the names declared so far. */
final class Scope {
  private static final Map<String, Op> FUNCTIONS = Op.functions();
  private static final List<String> REDUCTIONS = List.of("sum", "final", "peak");

  /** A {@code sum}, {@code final} or {@code peak}, and where it was first written. */
  record Reduction(String function, Node term, Span span) {}

  private final Graph graph;
  private final Declarations declarations;
  private final Map<String, Node> nodes = new HashMap<>();
  private final Set<String> reports = new HashSet<>();
  private final Map<Node, Reduction> reductions = new LinkedHashMap<>();
  private final Map<Map.Entry<String, Node>, Node> reduced = new HashMap<>();
  private final Map<String, Node> marginals = new LinkedHashMap<>();
  private final Map<Node, Expr.Call> guards = new LinkedHashMap<>();
  private final Gaps gaps;
  private final IntSupplier periods;
  private boolean inReport;

  Scope(Graph graph, Declarations declarations, IntSupplier periods) {
    this.graph = graph;
    this.periods = periods;
    gaps = new Gaps(graph);
    this.declarations = declarations;
    nodes.put("inf", graph.number(Double.POSITIVE_INFINITY));
    nodes.put("pi", graph.number(Math.PI));
    if (declarations.periods() != null) {
      nodes.put(Declarations.PERIOD, graph.period());
      // A column may be called t.
      nodes.put(Template.HIDDEN + "period", graph.period());
    }
  }

  void bind(Name name, Node node) {
    nodes.put(name.text(), node);
  }

  /** Translates and binds a report, which only other reports may use. */
  void bindReport(Name name, Expr value) {
    inReport = true;
    bind(name, translate(value));
    inReport = false;
    reports.add(name.text());
  }

  Node bound(Name name) {
    return requireNonNull(nodes.get(name.text()));
  }

  Map<Node, Reduction> reductions() {
    return reductions;
  }

  Map<String, Node> marginals() {
    return marginals;
  }

  Gaps gaps() {
    return gaps;
  }

  /** Refuses a {@code when} or {@code known} of something that decisions move. */
  void requireGuardsKnown(Timing timing) {
    guards.forEach(
        (test, call) -> {
          if (timing.decided(test)) {
            throw call.arguments()
                .get(0)
                .span()
                .error(
                    "'"
                        + (call.is(Expr.WHEN) ? "when" : "known")
                        + "' cannot depend on decisions, or on uncertain parameters",
                    call.is(Expr.WHEN)
                        ? "Test t, parameters or data. For a choice that decisions make, write if(test, a, b)."
                        : "Ask it of a column of the data, as in: known(y)");
          }
        });
  }

  Node translate(Expr expr) {
    if (expr instanceof Expr.Gap gap) {
      return gaps.add(graph.missing(), gap, true);
    }
    if (expr instanceof Expr.Literal literal) {
      return graph.number(literal.value());
    }
    if (expr instanceof Expr.Series series) {
      return graph.series(series.values());
    }
    if (expr instanceof Name name) {
      return resolve(name);
    }
    return expr instanceof Expr.Call call ? call(call) : chain((Expr.Chain) expr);
  }

  private Node resolve(Name name) {
    Node node = nodes.get(name.text());
    if (node == null) {
      throw name.span().error("unknown name '" + name.text() + "'", remedyForUnknown(name.text()));
    }
    if (!inReport && reports.contains(name.text())) {
      throw name.span()
          .error(
              "'" + name.text() + "' is a report, which is computed for the result only",
              "Remove the word 'report' from its line.");
    }
    return node;
  }

  private String remedyForUnknown(String name) {
    if (declarations.periods() == null
        && (name.equals(Declarations.PERIOD) || name.equals(Declarations.DATE))) {
      return "Give the model periods, with a line such as: periods 50";
    }
    if (functionNames().contains(name)) {
      return "It is a function: write " + name + "(...).";
    }
    Optional<String> member =
        declarations.byName().keySet().stream()
            .filter(each -> each.startsWith(name + "["))
            .findFirst();
    if (member.isPresent()) {
      return "It is a family: name a member, as in "
          + member.get()
          + ", or use an index of a 'for'.";
    }
    Set<String> known = new LinkedHashSet<>(declarations.byName().keySet());
    known.addAll(new TreeSet<>(nodes.keySet()));
    known.removeIf(Template::isHidden);
    return Spelling.didYouMean(name, known)
        .orElse(
            name.equals("e")
                ? "Write exp(x) for e^x."
                : "Declare it, as in: param " + name + " = 1");
  }

  private Node chain(Expr.Chain chain) {
    Node left = translate(chain.operands().get(0));
    Node result = left;
    for (int i = 0; i < chain.operators().size(); i++) {
      Node right = translate(chain.operands().get(i + 1));
      Node link = binary(chain.operators().get(i), chain.compares() ? left : result, right);
      result = chain.compares() && i > 0 ? graph.apply(Op.AND, result, link) : link;
      left = right;
    }
    return result;
  }

  private Node binary(String operator, Node x, Node y) {
    return switch (operator) {
      case "+" -> graph.plus(x, y);
      case "-" -> graph.minus(x, y);
      case "*" -> graph.times(x, y);
      case "/" -> graph.over(x, y);
      case "^" -> graph.apply(Op.POWER, x, y);
      case "<" -> graph.apply(Op.LESS, x, y);
      case ">" -> graph.apply(Op.LESS, y, x);
      case "<=" -> graph.apply(Op.AT_MOST, x, y);
      case ">=" -> graph.apply(Op.AT_MOST, y, x);
      case "==" -> graph.apply(Op.EQUAL, x, y);
      case "!=" -> not(graph.apply(Op.EQUAL, x, y));
      case "and" -> graph.apply(Op.AND, x, y);
      case "or" -> graph.apply(Op.OR, x, y);
      default -> throw new IllegalStateException("no operator " + operator);
    };
  }

  private Node not(Node test) {
    return graph.apply(Op.EQUAL, test, graph.number(0));
  }

  private Node call(Expr.Call call) {
    String function = call.function().text();
    return switch (function) {
      case "-" -> graph.negative(only(call));
      case "not" -> not(only(call));
      case "if" -> graph.apply(Op.IF, arguments(call, 3, 3, "if(test, a, b)"));
      case "min", "max" ->
          Stream.of(
                  arguments(
                      call,
                      2,
                      Integer.MAX_VALUE,
                      function + "(a, b). For the highest value over time, write peak(a)"))
              .reduce((x, y) -> graph.apply(function.equals("min") ? Op.MIN : Op.MAX, x, y))
              .orElseThrow();
      case "sum", "final", "peak" -> reduce(call);
      case "atan2" -> graph.apply(Op.ATAN2, arguments(call, 2, 2, "atan2(y, x)"));
      case "sign" -> sign(only(call));
      case "normpdf" -> normalDensity(only(call));
      case "known" -> graph.apply(Op.PRESENT, guard(only(call), call));
      case Expr.WHEN -> when(call);
      case Expr.MEMBER ->
          Lookups.translate(graph, call, path(call.arguments().get(0)), this::translate, gaps);
      case Expr.SLOPE -> slope(call);
      case "marginal" -> marginal(call);
      case "integral" ->
          throw call.span()
              .error(
                  "an integral takes one term, in a model in continuous time",
                  "Give each state a 'rate', or write sum(...) over periods.");
      default -> graph.apply(function(call), only(call));
    };
  }

  private Node guard(Node test, Expr.Call call) {
    guards.putIfAbsent(test, call);
    return test;
  }

  /** An infinite side of a constraint stays a plain number, so that the constraint is dropped. */
  private Node when(Expr.Call call) {
    Node[] parts = arguments(call, 3, 3, "e when test");
    guard(parts[0], call);
    return !parts[0].isNumber() && parts[1].isNumber() && Double.isInfinite(parts[1].value(0))
        ? parts[1]
        : graph.apply(Op.IF, parts);
  }

  /** The value in each period of a subscript that moves. */
  private double[] path(Expr subscript) {
    Node node = translate(subscript);
    if (graph.reachable(List.of(node), Node::operands).stream()
            .anyMatch(
                part -> part.op() == Op.INPUT || part.op() == Op.CARRY || part.op() == Op.UNKNOWN)
        || !node.varies()) {
      throw subscript
          .span()
          .error(
              "this subscript must be a constant, or follow the period",
              "Use numbers, plain parameters, t, columns of data, and indices that a 'for' gives, as in: for i in 1..10");
    }
    return requireNonNull(
        new Interpreter(graph, periods.getAsInt()).evaluate(List.of(node)).get(node));
  }

  private Node slope(Expr.Call call) {
    Node term = translate(call.arguments().get(0));
    Calculus calculus = new Calculus(graph, translate(call.arguments().get(1)));
    if (calculus.cone(term).stream().anyMatch(node -> node.op() == Op.ROOT)) {
      throw call.span()
          .error(
              "the implicit integrator cannot take a rate that a root moves",
              "Solve for the root by hand, or use another integrator.");
    }
    return calculus.derivative(term);
  }

  /** Written with tests, so that each side is a smooth branch. */
  private Node sign(Node x) {
    Node zero = graph.number(0);
    return graph.minus(graph.apply(Op.LESS, zero, x), graph.apply(Op.LESS, x, zero));
  }

  private Node normalDensity(Node x) {
    Node exponent = graph.times(graph.number(-0.5), graph.times(x, x));
    return graph.times(graph.number(Normal.density(0)), graph.apply(Op.EXP, exponent));
  }

  private Node marginal(Expr.Call call) {
    Node quantity = only(call);
    if (!inReport) {
      throw call.span()
          .error("a marginal is known only once the model is solved", "Use it in a report.");
    }
    if (call.arguments().get(0) instanceof Name name
        && declarations.byName().get(name.text()) instanceof Statement.Definition definition
        && !definition.report()) {
      return marginals.computeIfAbsent(name.text(), key -> graph.input(quantity.varies()));
    }
    throw call.span()
        .error(
            "'marginal' takes the name of a definition",
            "Give the quantity a line of its own, as in: E = sigma * Q");
  }

  private Op function(Expr.Call call) {
    Name name = call.function();
    Op op = FUNCTIONS.get(name.text());
    if (op == null) {
      throw name.span()
          .error(
              "unknown function '" + name.text() + "'",
              declarations.byName().containsKey(name.text())
                  ? ForeignForms.dated(name.text(), call.arguments().get(0))
                  : ForeignForms.function(name.text())
                      .orElseGet(() -> Spelling.suggest(name.text(), functionNames())));
    }
    return op;
  }

  static List<String> functionNames() {
    return Stream.of(
            FUNCTIONS.keySet(),
            List.of(
                "if",
                "min",
                "max",
                "atan2",
                "sign",
                "normpdf",
                "marginal",
                "integral",
                "lag",
                "next",
                "known"),
            REDUCTIONS)
        .flatMap(Collection::stream)
        .sorted()
        .toList();
  }

  private Node reduce(Expr.Call call) {
    String function = call.function().text();
    if (declarations.periods() == null) {
      throw call.function()
          .span()
          .error(
              "'" + function + "' runs over periods, but the model has none",
              "Add a line such as: periods 50");
    }
    Node term = only(call);
    Node end =
        reduced.computeIfAbsent(
            Map.entry(function, term),
            key ->
                switch (function) {
                  case "sum" -> graph.sum(term);
                  case "peak" -> graph.peak(term);
                  default -> graph.last(term);
                });
    reductions.putIfAbsent(end, new Reduction(function, term, call.span()));
    return end;
  }

  private Node only(Expr.Call call) {
    return arguments(call, 1, 1, call.function().text() + "(x), with a point for decimals")[0];
  }

  private Node[] arguments(Expr.Call call, int least, int most, String form) {
    int given = call.arguments().size();
    if (given < least || given > most) {
      throw call.span()
          .error(
              "'"
                  + call.function().text()
                  + "' cannot take "
                  + given
                  + (given == 1 ? " argument" : " arguments"),
              "Write " + form + ".");
    }
    return call.arguments().stream().map(this::translate).toArray(Node[]::new);
  }
}
