package dev.turnpike.solver;

import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Reruns;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Solves a job on the calling thread, with the same result as any cluster. */
public final class Solver {
  private Solver() {}

  /**
   * Runs a job to its end. This module reads no clock of its own, so {@code seconds} supplies one.
   *
   * @param seconds any steady clock, such as {@code () -> System.nanoTime() / 1e9}
   * @throws InputException if the job or its model is wrong
   */
  public static Result solve(Job job, DoubleSupplier seconds) {
    Study whole = Study.of(job);
    Series series = Series.of(whole);
    List<Result> results = new ArrayList<>();
    while (results.size() < series.parts().size()) {
      try {
        Reruns runs = series.runs(results.size());
        boolean again;
        do {
          again = runs.take(solve(runs.study(), seconds));
        } while (again);
        results.add(runs.result());
      } catch (InputException e) {
        if (whole.program().isPresent()) {
          throw e;
        }
        results.add(Result.ofError(String.valueOf(e.getMessage())));
      }
    }
    return series.combine(results);
  }

  private static Result solve(Study study, DoubleSupplier seconds) {
    Job job = study.job();
    if (study.program().isPresent()) {
      throw new InputException(
          "model",
          "the objective is an external program, which the library does not start",
          "Use the command 'turnpike run', or a worker.");
    }
    Evaluator evaluator = study.problem().evaluator();
    double start = seconds.getAsDouble();
    Execution execution = new Execution(study);
    for (List<Strand> open = execution.open(); !open.isEmpty(); open = execution.open()) {
      if (seconds.getAsDouble() - start >= job.seconds().orElse(Double.POSITIVE_INFINITY)) {
        return execution.cutShort(Stop.SECONDS, seconds.getAsDouble() - start);
      }
      open.forEach(strand -> strand.tell(evaluator.evaluate(strand.ask())));
    }
    return execution.result(seconds.getAsDouble() - start);
  }

  /** Runs a job that has no time limit. The result's {@code seconds} is 0. */
  public static Result solve(Job job) {
    if (job.seconds().isPresent()) {
      throw new InputException(
          "stop.seconds", "a time limit needs a clock", "Call solve(job, clock).");
    }
    return solve(job, () -> 0);
  }
}
