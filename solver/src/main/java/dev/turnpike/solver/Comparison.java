package dev.turnpike.solver;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import java.util.List;

/**
 * Asks for a job to be solved by several methods, each from several seeds.
 *
 * @param runs of each method, with seeds that count up from the job's
 * @param gap how near the best objective a run must end to count as a success
 */
public record Comparison(List<String> methods, int runs, double gap) {
  private static final int MOST_RUNS = 500;

  public Comparison {
    methods = methods.stream().distinct().toList();
    if (methods.isEmpty()) {
      throw new InputException(
          "compare.methods", "there is no method to compare", "Name some, as in: de,cmaes");
    }
    if (runs < 1 || runs > MOST_RUNS) {
      throw new InputException(
          "compare.runs",
          "there cannot be " + runs + " runs",
          "Give a number from 1 to " + MOST_RUNS + ".");
    }
    if (!(gap > 0 && Double.isFinite(gap))) {
      throw new InputException(
          "compare.gap", "the gap is " + Numbers.exact(gap), "Give a finite number above 0.");
    }
  }
}
