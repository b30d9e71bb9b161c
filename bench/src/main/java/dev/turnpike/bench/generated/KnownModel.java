package dev.turnpike.bench.generated;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.Evidence;
import java.util.List;

/**
 * A model that minimizes, and its optimum.
 *
 * @param unit the size of a difference in the objective that matters
 * @param exact false if the optimum is the best that brute force found, which a solver may beat
 */
public record KnownModel(String text, double optimum, double unit, boolean exact) {
  private static final double TOLERANCE = 1e-6;

  /** What became of a model, from best to worst. */
  public enum Outcome {
    PROVED,
    RIGHT,
    RIGHT_BUT_WARNED,
    WRONG_AND_WARNED,
    WRONG_IN_SILENCE,
    FALSE_PROOF
  }

  static KnownModel exact(List<String> lines, double optimum) {
    return new KnownModel(String.join("\n", lines), optimum, 1, true);
  }

  public Job job(long seed) {
    return Job.of(new ModelSource("generated", text)).seed(seed).build();
  }

  /** Every model has an answer, so to call one infeasible is wrong, and to fail is to warn. */
  public Outcome judge(Result result) {
    double allowed = TOLERANCE * Math.max(unit, Math.abs(optimum));
    boolean right =
        result.status() == Status.SUCCEEDED
            && result.objective() <= optimum + allowed
            && (!exact || result.objective() >= optimum - allowed);
    String evidence =
        Findings.find(result.details(), Evidence.class).map(Evidence::kind).orElse(Evidence.NONE);
    boolean proved = evidence.equals(Evidence.CONVEX) || evidence.equals(Evidence.BOUND);
    boolean warned = !result.warnings().isEmpty() || result.status() == Status.FAILED;
    if (right) {
      return warned ? Outcome.RIGHT_BUT_WARNED : proved ? Outcome.PROVED : Outcome.RIGHT;
    }
    return proved
        ? Outcome.FALSE_PROOF
        : warned ? Outcome.WRONG_AND_WARNED : Outcome.WRONG_IN_SILENCE;
  }
}
