package dev.turnpike.solver.run;

import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;

/** Runs a small search to its end on the calling thread. */
final class InlineDriver {
  private InlineDriver() {}

  static Candidate solve(Search search, Problem problem) {
    Evaluator evaluator = problem.evaluator();
    while (!search.finished()) {
      search.tell(evaluator.evaluate(search.ask()));
    }
    return search.best();
  }
}
