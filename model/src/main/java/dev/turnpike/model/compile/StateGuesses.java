package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The paths that a model guesses for its states, from which Newton's method may start. */
final class StateGuesses {
  private record Guess(Node state, Node path, Span span) {}

  private final List<Guess> guesses = new ArrayList<>();

  StateGuesses(Scope scope, List<Statement.State> states) {
    for (Statement.State state : states) {
      if (state.guess() != null) {
        guesses.add(
            new Guess(
                scope.bound(state.name()), scope.translate(state.guess()), state.guess().span()));
      }
    }
  }

  /** For each state with a guess, one value or one for each period. */
  Map<Node, double[]> values(Graph graph, Timing timing, int periods) {
    Map<Node, double[]> values = new HashMap<>();
    for (Guess guess : guesses) {
      if (timing.decided(guess.path())) {
        throw guess
            .span()
            .error(
                "a guess cannot depend on decisions", "Write it with numbers, parameters and t.");
      }
      values.put(
          guess.state(),
          requireNonNull(
              new Interpreter(graph, periods).evaluate(List.of(guess.path())).get(guess.path())));
    }
    return values;
  }
}
