package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.continuous.Horizon;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.continuous.PathInstance;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.findings.Accuracy;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.findings.SteadyStates;
import dev.turnpike.solver.local.LocalMethod;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Solves a job again where its result shows that a default did not suit the model: a time step or a
 * grid that is too coarse, the wrong steady state, or a final domain that no policy can meet. What
 * the user chose is never changed. The reruns depend on the results alone, so a restarted master
 * arrives at the same ones.
 */
public final class Reruns {
  /** A part of a job is solved at most so many times. */
  private static final int MOST_RUNS = 8;

  /** A default step is shortened while its error is above this share of the objective. */
  private static final double STEP_ERROR = 1e-4;

  private static final int MOST_STEPS = 30_000;

  /** A step at which every point fails is tried once more, divided by this. */
  private static final int AFTER_FAILURES = 16;

  /** A default grid is refined to this error, which leaves room below the one that is tolerated. */
  private static final double GRID_ERROR = 0.7 * StepReport.TOLERATED;

  /** The methods whose work grows no faster than the intervals. */
  private static final Set<String> SCALABLE =
      Set.of(AutoMethod.METHOD.name(), LocalMethod.METHOD.name());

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
    current =
        allowed && hasValleys(first)
            ? Study.of(
                first.job().toBuilder().option(PathOptions.GRID.name(), PathOptions.MIXED).build())
            : first;
  }

  /** In one long interval, a path could leap between steady states as no continuous one can. */
  private static boolean hasValleys(Study study) {
    return study.instance() instanceof PathInstance path
        && !path.isGridChosen()
        && !path.seeksEquilibrium()
        && path.steadyStates().size() > 1;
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
    Map<String, String> changes =
        allowed && results.size() < MOST_RUNS && !wasStopped(result) ? changes(result) : Map.of();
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
      boolean descends = keepsValley(changes, result) && canDescendFrom(result);
      current =
          descends
              ? Study.refining(descent(job), result.best().orElseThrow())
              : Study.of(job.build());
      searched = descends ? searched : results.size();
      return true;
    } catch (InputException beyondLimits) {
      return false;
    }
  }

  private static boolean keepsValley(Map<String, String> changes, Result result) {
    return changes.containsKey(PathOptions.INTERVALS.name())
        || (changes.containsKey(PathOptions.STEADY_STATE.name())
            && Findings.find(result.details(), SteadyStates.class)
                .orElseThrow()
                .best()
                .approached());
  }

  /** Far fewer starts are defined on a fine grid, so the search for the valley is not repeated. */
  private boolean canDescendFrom(Result result) {
    return SCALABLE.contains(first.job().method())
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

  private Map<String, String> changes(Result result) {
    if (current.instance() instanceof HorizonInstance horizon) {
      return ((HorizonInstance) first.instance()).isStepChosen()
          ? Map.of()
          : finerStep(horizon, result);
    }
    if (first.instance() instanceof PathInstance original) {
      return betterPath(original, result);
    }
    boolean impossible =
        result.status() != Status.SUCCEEDED && current.instance().hasFinalDomains();
    return impossible && !first.job().options().containsKey(FinalDomains.OPTION.name())
        ? Map.of(FinalDomains.OPTION.name(), "false")
        : Map.of();
  }

  private Map<String, String> finerStep(HorizonInstance horizon, Result result) {
    Optional<Accuracy> accuracy = Findings.find(result.details(), Accuracy.class);
    int divisor;
    if (accuracy.isPresent()) {
      double error = accuracy.get().error();
      divisor = error <= STEP_ERROR ? 1 : error <= STEP_ERROR * (1 << horizon.order()) ? 2 : 4;
    } else {
      divisor =
          results.size() == 1 && result.stop().equals(Stop.FAILURES.word()) ? AFTER_FAILURES : 1;
    }
    return divisor == 1 || horizon.periods() * divisor > MOST_STEPS
        ? Map.of()
        : Map.of(Horizon.TIME_STEP.name(), Numbers.exact(horizon.step() / divisor));
  }

  /** The steady state comes first, since the grid and its error depend on it. */
  private Map<String, String> betterPath(PathInstance original, Result result) {
    String option = PathOptions.STEADY_STATE.name();
    Optional<String> best =
        Findings.find(result.details(), SteadyStates.class)
            .map(ranked -> Integer.toString(ranked.best().number()))
            .filter(
                number ->
                    !original.isSteadyStateChosen()
                        && !number.equals(current.job().options().get(option)));
    if (best.isPresent()) {
      return Map.of(option, best.get());
    }
    Optional<Accuracy> accuracy = Findings.find(result.details(), Accuracy.class);
    if (accuracy.filter(each -> each.isErratic(StepReport.TOLERATED)).isPresent()
        && !original.isGridChosen()
        && !current.job().options().containsKey(PathOptions.GRID.name())) {
      return Map.of(PathOptions.GRID.name(), PathOptions.MIXED);
    }
    double error = accuracy.map(Accuracy::error).orElse(Double.NaN);
    int intervals = current.instance().periods() - 1;
    return error > StepReport.TOLERATED
            && intervals < PathOptions.MOST_INTERVALS
            && !original.isGridChosen()
            && SCALABLE.contains(first.job().method())
        ? Map.of(
            PathOptions.INTERVALS.name(),
            Integer.toString(
                (int)
                    Math.min(
                        PathOptions.MOST_INTERVALS, Math.ceil(intervals * error / GRID_ERROR))))
        : Map.of();
  }

  /**
   * The last result, with the counts of all. If a rerun was stopped or came to nothing, the one
   * before it stands, with the warnings that called for the rerun.
   */
  public Result result() {
    int last = results.size() - 1;
    Result ended = results.get(last);
    boolean droppedDomain = last > 0 && first.instance().hasFinalDomains();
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
