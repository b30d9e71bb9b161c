package dev.turnpike.model.tree;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.instance.Marginals;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.period.RiskRules;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with hazards, as the functions of one node. In its formulation each event is one more
 * control, so that a point is one history.
 *
 * <p>The terms of a node are its cost, the next states, the probabilities and the rows. Its leaves
 * are the states, the controls and the events.
 */
final class TreeModel {
  static final String KIND = "a model with a hazard";
  private static final int MOST_EVENTS = 3;
  private static final int MOST_NODES = 1_000_000;

  final List<Statement> statements;
  final List<String> events;
  final Formulation formulation;
  final Histories tree;
  final List<Decision> controls;
  final List<Node> states;

  /** An equality is here by its first half alone. */
  final List<Constraint> rows;

  final double[] firstStates;

  /** By period, and then by control. */
  final double[][] lower;

  final double[][] upper;

  private final Graph graph;
  private final Node isLast;

  /** The statements must be those that {@link #rewrite} gave. */
  TreeModel(
      String file, List<Statement> statements, List<String> events, Map<String, Double> settings) {
    this.statements = statements;
    this.events = events;
    formulation = Formulator.formulate(file, statements, settings);
    graph = formulation.graph();
    int periods = formulation.periods();
    if (Histories.count(periods, events.size()) > MOST_NODES) {
      throw Statement.all(statements, Statement.Periods.class)
          .get(0)
          .count()
          .span()
          .error(
              "the tree has "
                  + Numbers.rounded(Histories.count(periods, events.size()), 9)
                  + " nodes, over the limit of "
                  + Numbers.count(MOST_NODES),
              "Use fewer and longer periods, or fewer events.");
    }
    tree = new Histories(periods, events.size());
    isLast = graph.apply(Op.EQUAL, graph.period(), graph.number(periods - 1));
    controls =
        formulation.layout().decisions().stream()
            .filter(
                each -> !events.contains(each.name()) && !each.name().startsWith(Marginals.BUMP))
            .toList();
    rows =
        formulation.constraints().stream()
            .filter(each -> each.part() != Constraint.Part.SECOND_HALF)
            .toList();
    states = neededStates();
    List<Node> initial = states.stream().map(state -> graph.definition(state).initial()).toList();
    Map<Node, double[]> known =
        new Interpreter(graph, periods, formulation.inputs(), formulation.layout().box().guess())
            .evaluate(initial);
    firstStates =
        initial.stream().mapToDouble(node -> requireNonNull(known.get(node))[0]).toArray();
    lower = byPeriod(Decision::lower);
    upper = byPeriod(Decision::upper);
  }

  /** Each hazard becomes a control, and a definition of its probability. */
  static List<Statement> rewrite(List<Statement> written) {
    RiskRules.check(written, KIND);
    List<Statement> lines = new ArrayList<>();
    int events = 0;
    for (Statement line : written) {
      if (!(line instanceof Statement.Hazard hazard)) {
        lines.add(line);
        continue;
      }
      Template text = new Template(hazard.name().span());
      if (++events > MOST_EVENTS) {
        throw text.span()
            .error(
                "the model has more hazards than the limit of " + MOST_EVENTS,
                "Merge some, since each multiplies the tree by the number of periods.");
      }
      Statement.Definition probability =
          text.define(probabilityOf(hazard.name().text()), hazard.probability());
      lines.add(
          new Statement.Choice(
              Role.CONTROL,
              hazard.name(),
              text.range(text.number(0), text.number(1)),
              null,
              hazard.description()));
      lines.add(probability);
      // So that it is checked as an objective would be.
      lines.add(
          new Statement.Criterion(
              probability.name(), false, text.of("sum({0})", probability.name()), List.of()));
    }
    return lines;
  }

  static String probabilityOf(String event) {
    return "probability(" + event + ")";
  }

  private double[][] byPeriod(Function<Decision, double[]> end) {
    return IntStream.range(0, tree.periods)
        .mapToObj(t -> controls.stream().mapToDouble(control -> end.apply(control)[t]).toArray())
        .toArray(double[][]::new);
  }

  /** Also refuses what would need a total over a history, which no node knows. */
  private List<Node> neededStates() {
    Dependence dependence = new Dependence(graph);
    Set<Node> declared =
        formulation.named().stream()
            .filter(named -> named.role() == Role.STATE)
            .map(Formulation.Named::node)
            .collect(Collectors.toSet());
    Function<List<Node>, List<Node>> carries =
        terms ->
            graph
                .reachable(
                    terms,
                    node ->
                        !dependence.decided(node)
                            ? List.of()
                            : node.op() == Op.CARRY
                                ? graph.sources(node)
                                : OnePeriod.operands(graph, node))
                .stream()
                .filter(node -> node.op() == Op.CARRY && dependence.decided(node))
                .toList();
    Node closing = formulation.costByPeriod().closing();
    if (!isLinear(closing, dependence) || !declared.containsAll(carries.apply(List.of(closing)))) {
      throw RiskRules.objective(statements)
          .error(
              "with a hazard the objective is an expectation, so it must be a weighted total of sum(...) and final(...) terms",
              "Move the function inside, as in final(ln(K)). For a peak or a total, add a state that keeps it.");
    }
    List<Node> terms = new ArrayList<>(List.of(closing, formulation.costByPeriod().running()));
    for (Constraint row : rows) {
      if (!declared.containsAll(carries.apply(List.of(row.excess())))) {
        throw RiskRules.placeOf(row, statements)
            .error(
                "with a hazard, a constraint cannot be on a sum",
                "Add a state that keeps the total, and limit that.");
      }
      terms.add(row.excess());
    }
    events.forEach(event -> terms.add(formulation.node(probabilityOf(event))));
    return carries.apply(terms);
  }

  private static boolean isLinear(Node node, Dependence dependence) {
    if (!dependence.decided(node) || node.op() == Op.END) {
      return true;
    }
    boolean linear =
        switch (node.op()) {
          case ADD, SUBTRACT -> true;
          case MULTIPLY -> !node.operands().stream().allMatch(dependence::decided);
          case DIVIDE -> !dependence.decided(node.operand(1));
          default -> false;
        };
    return linear && node.operands().stream().allMatch(operand -> isLinear(operand, dependence));
  }

  int firstProbability() {
    return 1 + states.size();
  }

  int firstRow() {
    return firstProbability() + events.size();
  }

  boolean isEquality(int row) {
    return rows.get(row).part() == Constraint.Part.FIRST_HALF;
  }

  /** The terms, with derivatives in the states and controls. */
  OnePeriod node(boolean smoothed) {
    return function(
        concat(states, nodes(controls.stream().map(Decision::name))),
        nodes(events.stream()),
        terms(),
        smoothed);
  }

  /** The same, with further leaves after the controls. */
  OnePeriod node(List<Node> further) {
    return function(
        concat(concat(states, nodes(controls.stream().map(Decision::name))), further),
        nodes(events.stream()),
        terms(),
        false);
  }

  /** For each constraint its excess as it is judged, and then for each as it is written. */
  OnePeriod excesses() {
    List<Node> terms =
        concat(
            formulation.constraints().stream().map(each -> inLast(each.judged(graph))).toList(),
            formulation.constraints().stream().map(each -> inLast(each.excess())).toList());
    return function(
        List.of(),
        concat(
            states, nodes(Stream.concat(controls.stream().map(Decision::name), events.stream()))),
        terms,
        false);
  }

  private OnePeriod function(
      List<Node> unknown, List<Node> given, List<Node> terms, boolean smoothed) {
    return new OnePeriod(formulation, unknown, given, terms, smoothed);
  }

  /** What follows the last period is left out, since it need not be defined. */
  private List<Node> terms() {
    List<Node> terms =
        new ArrayList<>(
            List.of(
                graph.plus(
                    formulation.costByPeriod().running(),
                    inLast(formulation.costByPeriod().closing()))));
    Stream.concat(
            states.stream().map(state -> graph.definition(state).next()),
            nodes(events.stream().map(TreeModel::probabilityOf)).stream())
        .forEach(term -> terms.add(graph.apply(Op.IF, isLast, graph.number(0), term)));
    rows.forEach(row -> terms.add(inLast(row.excess())));
    return terms;
  }

  /** A term of the whole run counts in the last period. */
  private Node inLast(Node term) {
    return term.varies() ? term : graph.apply(Op.IF, isLast, term, graph.number(0));
  }

  private List<Node> nodes(Stream<String> names) {
    return names.map(formulation::node).toList();
  }

  private static List<Node> concat(List<Node> first, List<Node> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
