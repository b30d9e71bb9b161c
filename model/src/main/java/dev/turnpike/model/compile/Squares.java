package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A cost that is a sum of squares, but for a constant.
 *
 * @param residuals the terms whose squares add up to it, each times the root of its weight
 * @param observations how many residuals have a weight above 0, over all periods
 */
public record Squares(List<Node> residuals, long observations) {
  private static final int MOST_TERMS = 100_000;

  private record Term(Node node, Node weight, boolean summed) {}

  /** Empty unless the cost is plainly made of squares with known weights, none below 0. */
  static Optional<Squares> in(Graph graph, Node cost, int periods) {
    Dependence dependence = new Dependence(graph);
    List<Term> squares = new ArrayList<>();
    Deque<Term> open = new ArrayDeque<>(List.of(new Term(cost, graph.number(1), false)));
    for (int visits = 0; !open.isEmpty(); visits++) {
      Term term = open.pop();
      Node node = term.node();
      if (!dependence.decided(node)) {
        continue;
      }
      if (node.op() == Op.MULTIPLY
          && node.operand(0) == node.operand(1)
          && node.varies() == term.summed()) {
        squares.add(term);
        continue;
      }
      List<Term> parts = parts(graph, dependence, term);
      if (parts.isEmpty() || visits > MOST_TERMS) {
        return Optional.empty();
      }
      open.addAll(parts);
    }
    Map<Node, double[]> weights =
        new Interpreter(graph, periods).evaluate(squares.stream().map(Term::weight).toList());
    if (squares.isEmpty()
        || !weights.values().stream()
            .flatMapToDouble(DoubleStream::of)
            .allMatch(weight -> weight >= 0)) {
      return Optional.empty();
    }
    long observations =
        squares.stream()
            .mapToLong(
                term ->
                    DoubleStream.of(requireNonNull(weights.get(term.weight())))
                            .filter(weight -> weight > 0)
                            .count()
                        * (term.summed() && !term.weight().varies() ? periods : 1))
            .sum();
    return Optional.of(
        new Squares(
            squares.stream()
                .map(
                    term ->
                        graph.apply(
                            Op.IF,
                            term.weight(),
                            graph.times(
                                graph.apply(Op.SQRT, term.weight()), term.node().operand(0)),
                            graph.number(0)))
                .toList(),
            observations));
  }

  /**
   * Whether a cost is a root, ratio or other function of one sum of squares. Its logarithm does not
   * count, nor does a plain multiple, since a log-likelihood may be either.
   */
  public static boolean areTransformedIn(Graph graph, Node cost, int periods) {
    Dependence dependence = new Dependence(graph);
    boolean transformed = false;
    for (Node node = cost; !node.varies(); ) {
      List<Node> moved = node.operands().stream().filter(dependence::decided).distinct().toList();
      if (moved.size() != 1 || node.op() == Op.END) {
        return transformed && in(graph, node, periods).isPresent();
      }
      if (!transformed && (node.op() == Op.LN || node.op() == Op.LOG2 || node.op() == Op.LOG10)) {
        return false;
      }
      transformed |= transforms(graph, node, moved.get(0));
      node = moved.get(0);
    }
    return false;
  }

  /** Dividing by a total of the data, as R² does, makes a ratio. */
  private static boolean transforms(Graph graph, Node node, Node moved) {
    return switch (node.op()) {
      case ADD, SUBTRACT -> false;
      case MULTIPLY -> node.operand(0) == node.operand(1);
      case DIVIDE ->
          node.operand(1) == moved
              || graph.reachable(List.of(node.operand(1)), Node::operands).stream()
                  .anyMatch(term -> term.op() == Op.END);
      default -> true;
    };
  }

  /** The weighted terms that add up to this one; none if it is not linear in any. */
  private static List<Term> parts(Graph graph, Dependence dependence, Term term) {
    Node node = term.node();
    Node weight = term.weight();
    BiFunction<Integer, Node, Term> part =
        (index, factor) -> new Term(node.operand(index), factor, term.summed());
    IntPredicate known = index -> !dependence.decided(node.operand(index));
    return switch (node.op()) {
      case ADD -> List.of(part.apply(0, weight), part.apply(1, weight));
      case SUBTRACT -> List.of(part.apply(0, weight), part.apply(1, graph.negative(weight)));
      case MULTIPLY ->
          IntStream.of(0, 1)
              .filter(known)
              .mapToObj(index -> part.apply(1 - index, graph.times(weight, node.operand(index))))
              .toList();
      case DIVIDE ->
          known.test(1) ? List.of(part.apply(0, graph.over(weight, node.operand(1)))) : List.of();
      case IF ->
          known.test(0)
              ? List.of(
                  part.apply(1, graph.apply(Op.IF, node.operand(0), weight, graph.number(0))),
                  part.apply(2, graph.apply(Op.IF, node.operand(0), graph.number(0), weight)))
              : List.of();
      case END ->
          graph.summand(node.operand(0)).map(summand -> new Term(summand, weight, true)).stream()
              .toList();
      default -> List.of();
    };
  }
}
