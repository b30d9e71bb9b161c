package dev.turnpike.solver;

import dev.turnpike.model.Evaluation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a job found.
 *
 * @param best the model at the best decisions; empty if every point failed
 * @param failures the evaluations whose objective or constraints were not numbers
 * @param seconds the solving time, without start-up
 * @param stop the rule that ended the search
 * @param message why the job did not succeed, or nothing
 * @param details what the method has to add, by name: numbers, text, and lists and maps of them
 * @param progress the best point so far, at evaluation counts about 2% apart
 */
public record Result(
    Status status,
    Optional<Evaluation> best,
    long evaluations,
    long failures,
    double seconds,
    String stop,
    String message,
    List<String> warnings,
    Map<String, Object> details,
    List<Milestone> progress) {

  /** The best objective, in the model's own sign, and its violation after so many evaluations. */
  public record Milestone(long evaluations, double objective, double violation) {}

  /** The result of a job that could not be run at all. */
  public static Result ofError(String reason) {
    return new Result(
        Status.FAILED, Optional.empty(), 0, 0, 0, "error", reason, List.of(), Map.of(), List.of());
  }

  /** The same findings, from a job that then failed. */
  public Result failed(String reason) {
    return new Result(
        Status.FAILED,
        best,
        evaluations,
        failures,
        seconds,
        stop,
        reason,
        warnings,
        details,
        progress);
  }

  public Result withWarning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Result(
        status, best, evaluations, failures, seconds, stop, message, all, details, progress);
  }

  /** The best objective, in the model's own sign; NaN if every point failed. */
  public double objective() {
    return best.map(Evaluation::objective).orElse(Double.NaN);
  }
}
