package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Calculus;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.List;

/**
 * The value within bounds at which a residual is 0, or else the better end.
 *
 * @param unknown what stands for the value within the residual
 * @param unless holds in the periods in which the root is not sought
 * @param excesses both at most 0 if the residual changes sign between the bounds
 */
public record Root(
    Node value,
    Node unknown,
    Node residual,
    Node lower,
    Node upper,
    Node unless,
    List<Node> excesses) {
  /** A control that ends this near a bound, as a share of its range, is put exactly on it. */
  private static final double ON_BOUND = 1e-11;

  /** With {@code snaps}, a root that all but reaches a bound is taken to be on it. */
  static Root of(
      Graph graph,
      Node unknown,
      Node residual,
      Node lower,
      Node upper,
      Node unless,
      boolean snaps) {
    Calculus calculus = new Calculus(graph, unknown);
    Node slope = calculus.derivative(residual);
    Node atLower = calculus.at(residual, lower);
    Node atUpper = calculus.at(residual, upper);
    boolean linear = !calculus.involves(slope);
    Node near =
        linear
            ? graph.number(0)
            : graph.apply(Op.ROOT, unknown, residual, slope, lower, upper, atLower, atUpper);
    // The search has no derivative. One Newton step from it has the implicit one.
    Node step = graph.over(calculus.at(residual, near), calculus.at(slope, near));
    Node finite =
        graph.apply(
            Op.LESS,
            graph.apply(Op.ABS, calculus.at(slope, near)),
            graph.number(Double.POSITIVE_INFINITY));
    Node usable = graph.apply(Op.AND, calculus.at(slope, near), finite);
    Node extended = graph.apply(Op.IF, usable, graph.minus(near, step), near);
    Node margin = graph.times(graph.number(snaps ? ON_BOUND : 0), graph.minus(upper, lower));
    Node below = graph.apply(Op.AT_MOST, extended, graph.plus(lower, margin));
    Node above = graph.apply(Op.AT_MOST, graph.minus(upper, margin), extended);
    Node bounded = graph.apply(Op.IF, below, lower, graph.apply(Op.IF, above, upper, extended));
    Node smallest = graph.apply(Op.MIN, atLower, atUpper);
    Node largest = graph.apply(Op.MAX, atLower, atUpper);
    Node rootless = graph.apply(Op.LESS, graph.number(0), graph.times(atLower, atUpper));
    Node value = linear ? bounded : graph.apply(Op.IF, rootless, near, bounded);
    return new Root(
        value, unknown, residual, lower, upper, unless, List.of(smallest, graph.negative(largest)));
  }
}
