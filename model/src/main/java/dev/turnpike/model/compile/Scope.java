package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.math.Normal;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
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
import java.util.Set;
import java.util.TreeSet;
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
  private boolean inReport;

  Scope(Graph graph, Declarations declarations) {
    this.graph = graph;
    this.declarations = declarations;
    nodes.put("inf", graph.number(Double.POSITIVE_INFINITY));
    nodes.put("pi", graph.number(Math.PI));
    if (declarations.periods() != null) {
      nodes.put(Declarations.PERIOD, graph.period());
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

  Node translate(Expr expr) {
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
    Set<String> known = new LinkedHashSet<>(declarations.byName().keySet());
    known.addAll(new TreeSet<>(nodes.keySet()));
    known.removeIf(each -> each.startsWith(Template.HIDDEN));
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
      case "marginal" -> marginal(call);
      case "integral" ->
          throw call.span()
              .error(
                  "an integral takes one term, in a model in continuous time",
                  "Give each state a 'rate', or write sum(...) over periods.");
      default -> graph.apply(function(call.function()), only(call));
    };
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

  private Op function(Name name) {
    Op op = FUNCTIONS.get(name.text());
    if (op == null) {
      throw name.span()
          .error(
              "unknown function '" + name.text() + "'",
              declarations.byName().containsKey(name.text())
                  ? "Write "
                      + name.text()
                      + " alone for its value in the current period, or "
                      + name.text()
                      + " * (...) for a product."
                  : Spelling.suggest(name.text(), functionNames()));
    }
    return op;
  }

  private static List<String> functionNames() {
    return Stream.of(
            FUNCTIONS.keySet(),
            List.of("if", "min", "max", "atan2", "sign", "normpdf", "marginal", "integral"),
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
