package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;

/**
 * {@code lesser <= greater}. An equality is two of these.
 *
 * @param text what messages call it
 * @param part what it is a part of
 * @param rounding the excess that the rounding of its terms explains
 * @param magnifier above 1 where its terms are so small that the usual tolerance would hide them
 */
public record Constraint(
    String text,
    Node lesser,
    Node greater,
    Node excess,
    Part part,
    Node rounding,
    double magnifier) {
  Constraint allowing(Node newRounding, double newMagnifier) {
    return new Constraint(text, lesser, greater, excess, part, newRounding, newMagnifier);
  }

  Constraint withExcess(Node newExcess) {
    return new Constraint(text, lesser, greater, newExcess, part, rounding, magnifier);
  }

  /** The excess as it is held against {@link Score#TOLERANCE}. */
  public Node judged(Graph graph) {
    Node beyond = rounding == graph.number(0) ? excess : graph.minus(excess, rounding);
    return magnifier == 1 ? beyond : graph.times(graph.number(magnifier), beyond);
  }

  /** How a constraint arises. */
  public enum Part {
    INEQUALITY,
    /** Of an equality. The second half follows it. */
    FIRST_HALF,
    SECOND_HALF,
    /** One of the two conditions under which a root's residual changes sign. */
    BRACKET
  }
}
