package dev.turnpike.model.compile;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Space;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A model in the one form that the kernel takes: a cost and constraints over a graph.
 *
 * @param cost the objective, negated if it is maximized
 * @param program the external program that gives the objective, in which case the cost here is 0
 * @param violation the largest excess over a constraint, or 0
 * @param events those that decisions can move
 * @param squares the cost as a sum of squares, if it is one and all free decisions are variables
 * @param marginals for each definition whose marginal is reported, the input that stands for it
 * @param named all that a result shows, in the order declared
 */
public record Formulation(
    Graph graph,
    int periods,
    Layout layout,
    boolean maximizes,
    Node cost,
    Optional<String> program,
    List<Constraint> constraints,
    Node violation,
    List<Event> events,
    Optional<Squares> squares,
    Map<String, Node> marginals,
    List<Quantity> parameters,
    List<Named> named) {

  /** A node with the name that the model gives it. */
  public record Named(String name, Role role, String description, Node node) {}

  public Map<Node, Binding> inputs() {
    return layout.bindings();
  }

  /** The constraints of a smooth branch: the model's own, then those that hold its events. */
  public List<Node> rows() {
    return Stream.concat(
            constraints.stream().map(Constraint::excess), events.stream().map(Event::row))
        .toList();
  }

  public int eventHeldBy(Node held) {
    return events.stream().map(Event::held).toList().indexOf(held);
  }

  /** The decisions that have no effect. */
  public List<String> idleDecisions() {
    Set<Node> needed = new HashSet<>(graph.reachable(List.of(cost, violation), graph::sources));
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

  public Space space(Coordinates coordinates) {
    int[] opposites = new int[rows().stream().mapToInt(this::size).sum()];
    Arrays.fill(opposites, Space.NO_OPPOSITE);
    int row = 0;
    for (Constraint constraint : constraints) {
      int size = size(constraint.excess());
      for (int t = 0; t < size && constraint.mirror(); t++) {
        opposites[row + t] = row + t - size;
        opposites[row + t - size] = row + t;
      }
      row += size;
    }
    return new Space(
        layout.box(),
        opposites,
        events.size(),
        periods,
        program.isEmpty(),
        squares.map(Squares::observations).orElse(0L),
        work(),
        coordinates);
  }

  private long work() {
    Dependence dependence = new Dependence(graph);
    return graph.reachable(List.of(cost, violation), graph::sources).stream()
        .filter(dependence::decided)
        .mapToLong(this::size)
        .sum();
  }

  private int size(Node node) {
    return node.varies() ? periods : 1;
  }
}
