package dev.turnpike.solver;

import dev.turnpike.model.Evaluation;
import java.util.LinkedHashMap;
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
 * @param details what the method and the model add, as the fields of the result's JSON: numbers,
 *     text, and lists and maps of them
 * @param progress the best point so far, at evaluation counts about 2% apart
 * @param runs for a sweep, which has no best of its own, one for each value in order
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
    List<Milestone> progress,
    List<Run> runs) {

  /** One optimization of a sweep, with the values that were set for it. */
  public record Run(Map<String, Double> set, Result result) {}

  /** The best objective, in the model's own sign, and its violation after so many evaluations. */
  public record Milestone(long evaluations, double objective, double violation) {}

  /** The result of a job that could not be run at all. */
  public static Result ofError(String reason) {
    return new Result(
        Status.FAILED,
        Optional.empty(),
        0,
        0,
        0,
        "error",
        reason,
        List.of(),
        Map.of(),
        List.of(),
        List.of());
  }

  /** A sweep has succeeded if any of its runs has, unless it was cancelled. */
  public static Result ofSweep(List<Run> runs) {
    List<Result> results = runs.stream().map(Run::result).toList();
    Status status =
        Stream.of(Status.CANCELLED, Status.SUCCEEDED, Status.INFEASIBLE)
            .filter(wanted -> results.stream().anyMatch(result -> result.status == wanted))
            .findFirst()
            .orElse(Status.FAILED);
    List<String> warnings =
        runs.stream()
            .flatMap(
                run ->
                    Stream.concat(Stream.of(run.result.message), run.result.warnings.stream())
                        .filter(text -> !text.isEmpty())
                        .map(text -> "With " + run.set + ": " + text))
            .toList();
    return new Result(
        status,
        Optional.empty(),
        results.stream().mapToLong(Result::evaluations).sum(),
        results.stream().mapToLong(Result::failures).sum(),
        results.stream().mapToDouble(Result::seconds).sum(),
        "swept",
        status == Status.SUCCEEDED || status == Status.CANCELLED
            ? ""
            : "No run of the sweep succeeded.",
        warnings,
        Map.of(),
        List.of(),
        runs);
  }

  public Result lasting(double wholeSeconds) {
    return new Result(
        status,
        best,
        evaluations,
        failures,
        wholeSeconds,
        stop,
        message,
        warnings,
        details,
        progress,
        runs);
  }

  public Result withDetail(String name, Object value) {
    Map<String, Object> all = new LinkedHashMap<>(details);
    all.put(name, value);
    return new Result(
        status, best, evaluations, failures, seconds, stop, message, warnings, all, progress, runs);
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
        progress,
        runs);
  }

  public Result withWarning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Result(
        status, best, evaluations, failures, seconds, stop, message, all, details, progress, runs);
  }

  /** The best objective, in the model's own sign; NaN if every point failed. */
  public double objective() {
    return best.map(Evaluation::objective).orElse(Double.NaN);
  }
}
