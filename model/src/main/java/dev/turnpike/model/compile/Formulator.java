package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Formulation.Named;
import dev.turnpike.model.graph.Calculus;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Statement.Declaration;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the statements of a discrete-time model into a {@link Formulation}. */
public final class Formulator {
  private final Graph graph = new Graph();
  private final Declarations declarations;
  private final Settings settings;
  private final Scope scope;
  private final List<Event> events = new ArrayList<>();
  private final List<Root> roots = new ArrayList<>();
  private final Constraints stated;

  private Formulator(Declarations declarations, Map<String, Double> settings) {
    this.declarations = declarations;
    this.settings = new Settings(settings, declarations);
    scope = new Scope(graph, declarations, this::periodCount);
    stated = new Constraints(graph, scope);
  }

  public static Formulation formulate(
      String file, List<Statement> statements, Map<String, Double> settings) {
    return new Formulator(new Declarations(file, statements), settings).formulation();
  }

  private Formulation formulation() {
    declarations.ordered().forEach(this::bind);
    declarations.all(Statement.State.class).forEach(this::define);
    int periods = periods();
    List<Node> criteria =
        declarations.all(Statement.Criterion.class).stream()
            .map(each -> cost(each.value(), each.maximize()))
            .toList();
    Node cost = cost(declarations.objective().value(), declarations.objective().maximize());
    Bounds bounds =
        new Bounds(graph, scope, settings, declarations.all(Statement.Choice.class), periods);
    declarations.all(Statement.Require.class).forEach(stated::add);
    declarations.all(Statement.State.class).forEach(stated::addDomain);
    StateGuesses guesses = new StateGuesses(scope, declarations.all(Statement.State.class));

    Timing timing = new Timing(graph, scope.reductions());
    List<Constraint> written = stated.list(timing);
    List<Node> judged = new ArrayList<>(List.of(cost, Constraints.violation(graph, written)));
    judged.addAll(criteria);
    events.removeIf(event -> !timing.decided(event.value()));
    roots.removeIf(root -> !timing.decided(root.value()));
    events.forEach(event -> judged.add(event.period()));
    new Timing(graph, scope.reductions()).requireOnePass(judged);
    scope.requireGuardsKnown(timing);
    scope
        .gaps()
        .close(
            periods,
            Stream.concat(judged.stream(), bounds.nodes().stream()).toList(),
            nodesOf(Role.REPORT),
            nodesOf(Role.DEFINITION));
    List<Quantity> parameters = parameters(timing, periods);
    Map<Node, double[]> stateGuesses = guesses.values(graph, timing, periods);
    Layout layout = bounds.layout(timing, !stateGuesses.isEmpty());
    List<Constraint> constraints =
        IntegerRounding.tightened(
            graph, periods, layout, Tolerances.fitted(graph, periods, layout, written));
    return new Formulation(
        graph,
        periods,
        layout,
        declarations.objective().maximize(),
        cost,
        CostByPeriod.of(graph, cost, timing, periods),
        criteria,
        Optional.ofNullable(declarations.objective().program()),
        constraints,
        Constraints.violation(graph, constraints),
        events,
        roots,
        layout.variables().isEmpty() || !criteria.isEmpty()
            ? Optional.empty()
            : Squares.in(graph, cost, periods),
        scope.marginals(),
        parameters,
        named(),
        stateGuesses,
        stated.warnings(periods));
  }

  private List<Node> nodesOf(Role role) {
    return named().stream().filter(named -> named.role() == role).map(Named::node).toList();
  }

  private void bind(Declaration declaration) {
    Expr.Name name = declaration.name();
    if (declaration instanceof Statement.Param param) {
      Node written = scope.translate(param.value());
      scope.bind(name, settings.of(name).map(graph::number).orElse(written));
    } else if (declaration instanceof Statement.Choice choice) {
      scope.bind(name, graph.input(choice.role() == Role.CONTROL));
    } else if (declaration instanceof Statement.Column column) {
      Node series = graph.series(column.values());
      scope.bind(
          name, column.gap() == null ? series : scope.gaps().add(series, column.gap(), false));
    } else if (declaration instanceof Statement.State) {
      scope.bind(name, graph.carry());
    } else if (declaration instanceof Statement.Root root) {
      scope.bind(name, solve(root));
    } else if (declaration instanceof Statement.Event written) {
      Event event = Event.of(graph, scope.translate(written.test()));
      events.add(event);
      scope.bind(name, event.value());
    } else if (declaration instanceof Statement.Definition definition) {
      if (definition.report()) {
        scope.bindReport(name, definition.value());
      } else {
        scope.bind(name, scope.translate(definition.value()));
      }
    }
  }

  /** The definitions inside the residual are bound here to the unknown, and later to the root. */
  private Node solve(Statement.Root written) {
    Node lower = scope.translate(written.range().lower());
    Node upper = scope.translate(written.range().upper());
    Bounds.checkConstant(written.name(), written.range(), lower, upper);
    Node unknown = graph.unknown();
    scope.bind(written.name(), unknown);
    Roots.inner(written, declarations.byName()).forEach(this::bind);
    Node residual = scope.translate(written.residual());
    Calculus calculus = new Calculus(graph, unknown);
    if (!calculus.involves(residual)
        || scope.reductions().values().stream()
            .anyMatch(reduction -> calculus.involves(reduction.term()))) {
      throw written
          .residual()
          .span()
          .error(
              "this must depend on '"
                  + written.name().text()
                  + "', and not through a sum, final or peak",
              "For a condition on the whole run, use a variable and 'require'.");
    }
    Statement.Steering steering = written.steering();
    Node unless = steering == null ? graph.number(0) : scope.translate(steering.unless());
    Root root = Root.of(graph, unknown, residual, lower, upper, unless, steering != null);
    roots.add(root);
    if (steering == null) {
      String meaning =
          "'" + written.name().text() + "' has a root in " + written.range().span().text();
      root.excesses().forEach(excess -> stated.addBracket(meaning, excess));
      return root.value();
    }
    Node met = graph.number(Double.NEGATIVE_INFINITY);
    for (Node excess : root.excesses()) {
      Node sought = graph.apply(Op.IF, unless, met, excess);
      stated.addBracket(
          steering.meaning(), graph.apply(Op.IF, scope.translate(steering.binds()), sought, met));
    }
    return graph.apply(Op.IF, unless, scope.translate(steering.instead()), root.value());
  }

  private void define(Statement.State state) {
    Node initial = scope.translate(state.initial());
    if (initial.varies()) {
      throw state
          .initial()
          .span()
          .error(
              "a state's first value cannot vary with time",
              "Write it with numbers, parameters and variables.");
    }
    graph.define(scope.bound(state.name()), initial, scope.translate(declarations.next(state)));
  }

  private Node cost(Expr objective, boolean maximize) {
    Node value = scope.translate(objective);
    if (value.varies()) {
      throw objective
          .span()
          .error(
              "the objective has a value in each period, but must be one number",
              "Reduce it over time with sum(...), final(...) or peak(...).");
    }
    return maximize ? graph.negative(value) : value;
  }

  private int periodCount() {
    Statement.Periods written = declarations.periods();
    if (written == null) {
      return 1;
    }
    Span span = written.count().span();
    Node count = scope.translate(written.count());
    if (!count.isNumber()) {
      throw span.error(
          "the number of periods must be a constant", "Write it with numbers and parameters.");
    }
    double periods = count.value(0);
    if (!(periods >= 1 && periods <= Limits.PERIODS && periods == Math.rint(periods))) {
      throw span.error(
          "the number of periods is " + Numbers.exact(periods),
          "Use a whole number from 1 to the limit of " + Numbers.count(Limits.PERIODS) + ".");
    }
    return (int) periods;
  }

  private int periods() {
    int periods = periodCount();
    long paths =
        named().stream().filter(named -> named.node().varies()).count()
            + declarations.all(Statement.Require.class).size();
    if (paths * periods > Limits.PATH_VALUES) {
      throw requireNonNull(declarations.periods())
          .count()
          .span()
          .error(
              paths
                  + " paths of "
                  + Numbers.count(periods)
                  + " periods exceed the limit of "
                  + Numbers.count(Limits.PATH_VALUES)
                  + " values",
              "Use fewer periods, or name fewer quantities.");
    }
    return periods;
  }

  private List<Quantity> parameters(Timing timing, int periods) {
    List<Statement.Param> params = declarations.all(Statement.Param.class);
    for (Statement.Param param : params) {
      Node node = scope.bound(param.name());
      if (node.varies() || timing.decided(node)) {
        throw param
            .value()
            .span()
            .error(
                "the parameter '"
                    + param.name().text()
                    + "' depends on "
                    + (node.varies() ? "time" : "decisions"),
                "Remove the word 'param' to make it a definition.");
      }
    }
    Map<Node, double[]> values =
        new Interpreter(graph, periods)
            .evaluate(params.stream().map(param -> scope.bound(param.name())).toList());
    List<Quantity> parameters = new ArrayList<>();
    for (Statement.Param param : params) {
      double[] value = requireNonNull(values.get(scope.bound(param.name())));
      if (Double.isNaN(value[0]) && !(param.value() instanceof Expr.Gap)) {
        throw param
            .value()
            .span()
            .error(
                "the parameter '" + param.name().text() + "' is not a number",
                "Look for 0/0, or the root or logarithm of a negative number.");
      }
      parameters.add(
          new Quantity(param.name().text(), Role.PARAMETER, param.description(), false, value));
    }
    return parameters;
  }

  private List<Named> named() {
    return declarations.byName().values().stream()
        .filter(declaration -> !(declaration instanceof Statement.Param))
        .map(
            each ->
                new Named(
                    each.name().text(),
                    role(each),
                    each.description(),
                    each instanceof Statement.Definition
                        ? scope.gaps().shown(scope.bound(each.name()))
                        : scope.bound(each.name())))
        .sorted(Comparator.comparing(named -> named.role() != Role.TIME))
        .toList();
  }

  private Role role(Declaration declaration) {
    if (declaration instanceof Statement.Choice choice) {
      return choice.role();
    }
    if (declaration.name().text().equals(Declarations.DATE)
        && scope.bound(declaration.name()).varies()) {
      return Role.TIME;
    }
    if (declaration instanceof Statement.Definition definition) {
      return definition.report() ? Role.REPORT : Role.DEFINITION;
    }
    if (declaration instanceof Statement.Column) {
      return Role.DATA;
    }
    return declaration instanceof Statement.State
        ? Role.STATE
        : declaration instanceof Statement.Event ? Role.EVENT : Role.DEFINITION;
  }
}
