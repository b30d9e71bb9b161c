package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.local.LocalMethod;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Solves a job again where its result shows that a default did not suit the model: a time step or a
 * grid that is too coarse, the wrong steady state, a box that is too small, or a final domain that
 * no policy can meet. What the user chose is never changed. The reruns depend on the results alone,
 * so a restarted master arrives at the same ones.
 */
public final class Reruns {
  /** A part of a job is solved at most so many times. */
  private static final int MOST_RUNS = 8;

  private static final String BEYOND_DOMAIN =
      "No policy was found that keeps every state in its domain after the last period too, so that condition was dropped. The last period may then spend a stock that is not there: check the last values, or widen the domain.";

  private final Study first;
  private final boolean allowed;
  private final List<Result> results = new ArrayList<>();
  private Study current;

  /** The last run that searched by the job's own method. Later ones only refine its path. */
  private int searched;

  Reruns(Study first, boolean allowed) {
    this.first = first;
    this.allowed = allowed;
    Job.Builder job = first.job().toBuilder();
    Map<String, String> changes = allowed ? Refinements.beforehand(first) : Map.of();
    changes.forEach(job::option);
    current = changes.isEmpty() ? first : first.rerun(job.build());
  }

  /** What to solve now. */
  public Study study() {
    return current;
  }

  /** The number of the present run, from 0. */
  public int run() {
    return results.size();
  }

  /** Takes the result of {@link #study}, and returns whether there is another to solve. */
  public boolean take(Result result) {
    results.add(result);
    Refinements refinements = new Refinements(first, current);
    Map<String, String> changes =
        allowed && results.size() < MOST_RUNS && !wasStopped(result)
            ? refinements.after(result)
            : Map.of();
    Job.Builder job = first.job().toBuilder();
    current.solvedWith().ifPresent(used -> used.solvedWith().forEach(job::option));
    changes.forEach(job::option);
    long evaluations =
        first.job().evaluations().orElse(Long.MAX_VALUE)
            - results.stream().mapToLong(Result::evaluations).sum();
    double seconds =
        first.job().seconds().orElse(Double.POSITIVE_INFINITY)
            - results.stream().mapToDouble(Result::seconds).sum();
    if (changes.isEmpty() || evaluations <= 0 || seconds <= 0) {
      return false;
    }
    first.job().evaluations().ifPresent(limit -> job.evaluations(evaluations));
    first.job().seconds().ifPresent(limit -> job.seconds(seconds));
    try {
      boolean descends = refinements.keepsValley(changes, result) && canDescendFrom(result);
      current =
          descends
              ? first.refining(descent(job), result.best().orElseThrow())
              : first.rerun(job.build());
      searched = descends ? searched : results.size();
      return true;
    } catch (InputException beyondLimits) {
      return false;
    }
  }

  /** Far fewer starts are defined on a fine grid, so the search for the valley is not repeated. */
  private boolean canDescendFrom(Result result) {
    return Refinements.isScalable(first)
        && !current.isProvisional()
        && result.status() == Status.SUCCEEDED
        && (first.job().method().equals(LocalMethod.METHOD.name())
            || !evidence(results.get(searched)).kind().equals(Evidence.NONE));
  }

  private Job descent(Job.Builder job) {
    first.job().options().keySet().stream()
        .filter(name -> !first.shapesProblem(name))
        .forEach(job::withoutOption);
    return job.method(LocalMethod.METHOD.name())
        .option(LocalMethod.NEAR.name(), "true")
        .islands(1)
        .build();
  }

  private static Evidence evidence(Result result) {
    return Findings.find(result.details(), Evidence.class).orElse(Evidence.of(Evidence.NONE));
  }

  /** A refined path that is stationary has the evidence of the search that found its valley. */
  private Map<String, Object> details(Result shown) {
    Result search = results.get(Math.min(searched, results.indexOf(shown)));
    Map<String, Object> details = new LinkedHashMap<>();
    Findings.find(search.details(), Restarts.class)
        .ifPresent(runs -> details.putAll(Findings.encode(List.of(runs))));
    details.putAll(shown.details());
    if (shown.stop().equals(Stop.CONVERGED.word())
        && evidence(search).kind().equals(Evidence.AGREEMENT)) {
      details.putAll(Findings.encode(List.of(evidence(shown).withKind(Evidence.AGREEMENT))));
    }
    return details;
  }

  private static boolean wasStopped(Result result) {
    return Stream.of(Stop.values())
        .anyMatch(stop -> stop.isImposed() && stop.word().equals(result.stop()));
  }

  /**
   * The last result, with the counts of all. If a rerun was stopped or came to nothing, the one
   * before it stands, with the warnings that called for the rerun.
   */
  public Result result() {
    int last = results.size() - 1;
    Result ended = results.get(last);
    boolean droppedDomain =
        first.instance().hasFinalDomains() && !current.instance().hasFinalDomains();
    boolean fallsBack =
        last > 0
            && !droppedDomain
            && ended.status() != Status.CANCELLED
            && (wasStopped(ended) || ended.status() != Status.SUCCEEDED)
            && results.get(last - 1).status() == Status.SUCCEEDED;
    Result shown = fallsBack ? results.get(last - 1) : ended;
    long evaluations = results.stream().mapToLong(Result::evaluations).sum();
    long earlier = evaluations - ended.evaluations() - (fallsBack ? shown.evaluations() : 0);
    Result whole =
        new Result(
            shown.status(),
            shown.best(),
            evaluations,
            results.stream().mapToLong(Result::failures).sum(),
            results.stream().mapToDouble(Result::seconds).sum(),
            wasStopped(ended) ? ended.stop() : shown.stop(),
            shown.message(),
            shown.warnings(),
            details(shown),
            shown.progress().stream()
                .map(
                    step ->
                        new Result.Milestone(
                            earlier + step.evaluations(), step.objective(), step.violation()))
                .toList(),
            shown.runs());
    return droppedDomain && whole.status() == Status.SUCCEEDED
        ? whole.withWarning(BEYOND_DOMAIN)
        : whole;
  }
}
