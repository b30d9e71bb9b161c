package dev.turnpike.model.compile;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Space;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model in the one form that the kernel takes: a cost and constraints over a graph.
 *
 * @param cost the objective, negated if it is maximized
 * @param criteria the cost of each player, or of each of several objectives
 * @param program the external program that gives the objective, in which case the cost here is 0
 * @param violation the largest excess over a constraint as it is judged, or 0
 * @param events those that decisions can move
 * @param roots likewise
 * @param squares the cost as a sum of squares, if it is one and all free decisions are variables
 * @param marginals for each definition whose marginal is reported, the input that stands for it
 * @param named all that a result shows, in the order declared
 * @param stateGuesses for each state that has a guess, one value or one for each period
 * @param warnings of what is likely a mistake
 */
public record Formulation(
    Graph graph,
    int periods,
    Layout layout,
    boolean maximizes,
    Node cost,
    CostByPeriod costByPeriod,
    List<Node> criteria,
    Optional<String> program,
    List<Constraint> constraints,
    Node violation,
    List<Event> events,
    List<Root> roots,
    Optional<Squares> squares,
    Map<String, Node> marginals,
    List<Quantity> parameters,
    List<Named> named,
    Map<Node, double[]> stateGuesses,
    List<String> warnings) {

  /** About what the search for a root takes. */
  private static final int STEPS_PER_ROOT = 6;

  /** A node with the name that the model gives it. */
  public record Named(String name, Role role, String description, Node node) {}

  public Map<Node, Binding> inputs() {
    return layout.bindings();
  }

  /** The excess over each constraint. */
  public List<Node> rows() {
    return constraints.stream().map(Constraint::excess).toList();
  }

  /** The constraints, counted in every period in which they apply. */
  public int rowCount() {
    return rows().stream().mapToInt(this::size).sum();
  }

  /** The terms that must be numbers if a point is not to fail. */
  public List<Node> judged() {
    return Stream.concat(Stream.of(cost, violation), criteria.stream()).toList();
  }

  /** For each constraint, whether it depends on any of these coordinates. */
  public BitSet constraintsMovedBy(BitSet coordinates) {
    List<Node> terms = graph.reachable(rows(), graph::sources);
    Set<Node> moved = new HashSet<>();
    inputs()
        .forEach(
            (input, binding) -> {
              if (IntStream.of(binding.slots())
                  .anyMatch(slot -> slot != Binding.FIXED && coordinates.get(slot))) {
                moved.add(input);
              }
            });
    for (int before = 0; before < moved.size(); ) {
      before = moved.size();
      terms.stream()
          .filter(term -> graph.sources(term).stream().anyMatch(moved::contains))
          .forEachOrdered(moved::add);
    }
    BitSet found = new BitSet();
    IntStream.range(0, constraints.size())
        .filter(k -> moved.contains(constraints.get(k).excess()))
        .forEach(found::set);
    return found;
  }

  /** The same with only some of its constraints. */
  public Formulation keeping(BitSet kept) {
    List<Constraint> some = kept.stream().mapToObj(constraints::get).toList();
    return new Formulation(
        graph,
        periods,
        layout,
        maximizes,
        cost,
        costByPeriod,
        criteria,
        program,
        some,
        Constraints.violation(graph, some),
        events,
        roots,
        squares,
        marginals,
        parameters,
        named,
        stateGuesses,
        warnings);
  }

  /** Its own warnings, and one for each decision that has no effect. */
  public List<String> allWarnings() {
    return Stream.concat(
            warnings.stream(),
            idleDecisions().stream()
                .map(
                    name ->
                        "Neither the objective nor a constraint depends on '"
                            + name
                            + "', so its value means nothing."))
        .toList();
  }

  private List<String> idleDecisions() {
    Set<Node> needed = new HashSet<>(graph.reachable(judged(), graph::sources));
    return named.stream()
        .filter(
            each -> each.role().isDecision() && program.isEmpty() && !needed.contains(each.node()))
        .map(Named::name)
        .toList();
  }

  public Node node(String name) {
    return named.stream()
        .filter(each -> each.name().equals(name))
        .map(Named::node)
        .findFirst()
        .orElseGet(
            () ->
                graph.number(
                    parameters.stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow()
                        .value()));
  }

  public Space space(Coordinates coordinates, int switches) {
    Dependence dependence = new Dependence(graph);
    return new Space(
        layout.box(),
        rowCount(),
        constraints.stream().anyMatch(each -> each.part() == Constraint.Part.FIRST_HALF),
        (int)
            named.stream()
                .filter(each -> each.role() == Role.STATE && dependence.decided(each.node()))
                .count(),
        events.size(),
        switches,
        criteria.size(),
        periods,
        program.isEmpty(),
        squares.map(Squares::observations).orElse(0L),
        work(dependence),
        layout.among(new HashSet<>(graph.reachable(List.of(cost), graph::sources))),
        coordinates);
  }

  private long work(Dependence dependence) {
    long work = 0;
    for (Node node : graph.reachable(judged(), graph::sources)) {
      if (dependence.unknownOf(node) != null) {
        work += (long) STEPS_PER_ROOT * periods * node.op().work();
      } else if (dependence.decided(node)) {
        work += (long) size(node) * node.op().work();
      }
    }
    return work;
  }

  private int size(Node node) {
    return node.varies() ? periods : 1;
  }
}
