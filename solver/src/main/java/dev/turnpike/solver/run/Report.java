package dev.turnpike.solver.run;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Role;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.Point;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.History;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the end of a run into its result. The answer is evaluated once more, on the true model. */
record Report(Study study, Conclusion conclusion) implements Conclusion.Terms {
  private static final int SAMPLE_VALUES = 6;

  Result result(Progress progress, List<History.Entry> history, double seconds) {
    Instance instance = study.instance();
    // A game without an equilibrium still shows its last point, to which the gains refer.
    boolean shown =
        conclusion.refusal().isEmpty() || (study.isGame() && conclusion.stop() == Stop.DIVERGED);
    Optional<Evaluation> last =
        progress.evaluations() == 0 || !shown
            ? Optional.empty()
            : Optional.of(study.describe(conclusion.answer()));
    Optional<Evaluation> best = last.filter(evaluation -> !evaluation.failed());
    Status status = status(best);
    List<Result.Milestone> milestones = new ArrayList<>();
    for (History.Entry entry : history) {
      if (entry.evaluations() < progress.evaluations() && conclusion.refusal().isEmpty()) {
        milestones.add(milestone(instance, entry));
      }
    }
    best.ifPresent(
        evaluation ->
            milestones.add(
                new Result.Milestone(
                    progress.evaluations(), evaluation.objective(), evaluation.violation())));
    Stop stop =
        status == Status.FAILED && conclusion.stop() == Stop.NONE
            ? Stop.FAILURES
            : conclusion.stop();
    List<Finding> findings = new ArrayList<>();
    best.flatMap(evaluation -> instance.objectiveName()).ifPresent(findings::add);
    findings.addAll(conclusion.details().findings(this));
    best.ifPresent(evaluation -> findings.addAll(instance.findings(conclusion.answer().point())));
    best.flatMap(evaluation -> study.solvedWith()).ifPresent(findings::add);
    findings.add(conclusion.evidence());
    Map<String, Object> details = Findings.encode(findings);
    return new Result(
        status,
        best,
        progress.evaluations(),
        progress.failures(),
        seconds,
        stop.word(),
        message(status, last, progress),
        Stream.of(
                study.warnings().stream(),
                conclusion.warnings().stream(),
                conclusion.details().warnings(this).stream(),
                status == Status.SUCCEEDED
                    ? instance.doubts(conclusion.answer().point()).stream()
                    : Stream.<String>empty(),
                boundWarning(details),
                status == Status.SUCCEEDED
                    ? missedTarget(best.orElseThrow())
                    : Stream.<String>empty())
            .flatMap(each -> each)
            .toList(),
        details,
        milestones,
        List.of());
  }

  private Stream<String> missedTarget(Evaluation best) {
    Instance instance = study.instance();
    return study.job().target().stream()
        .filter(
            target ->
                conclusion.stop() != Stop.TARGET
                    && instance.signed(best.objective()) > instance.signed(target))
        .mapToObj(target -> "The target of " + Numbers.exact(target) + " was not reached.");
  }

  /** An estimate on a bound is set by the bound, not by the data. */
  private Stream<String> boundWarning(Map<String, Object> details) {
    if (study.job().model().data().isEmpty() || Findings.find(details, AtBounds.class).isEmpty()) {
      return Stream.empty();
    }
    List<String> bound = Findings.find(details, AtBounds.class).orElseThrow().atBounds();
    List<String> estimates =
        study.instance().decisions().stream()
            .filter(decision -> decision.role() == Role.VARIABLE && bound.contains(decision.name()))
            .map(Decision::name)
            .toList();
    return estimates.isEmpty()
        ? Stream.empty()
        : Stream.of(
            "The estimate runs to the bound of "
                + String.join(", ", estimates)
                + ". Widen it; if the estimate follows, it lies on a ridge, so fix it with --set.");
  }

  @Override
  public List<String> names(int[] coordinates) {
    return IntStream.of(coordinates).mapToObj(study.instance().coordinateNames()::get).toList();
  }

  @Override
  public Evaluation evaluate(Candidate candidate) {
    return study.describe(candidate);
  }

  @Override
  public Point describe(Candidate candidate) {
    Optional<Score> score = Optional.of(candidate.score()).filter(each -> !each.failed());
    return new Point(
        score.map(each -> study.instance().signed(each.cost())),
        score.map(Score::violation),
        study.decisions(candidate.point()));
  }

  private Status status(Optional<Evaluation> best) {
    if (conclusion.stop() == Stop.CANCELLED || conclusion.stop() == Stop.INFEASIBLE) {
      return conclusion.stop() == Stop.CANCELLED ? Status.CANCELLED : Status.INFEASIBLE;
    }
    return best.filter(evaluation -> conclusion.refusal().isEmpty())
        .map(
            evaluation ->
                evaluation.feasible()
                    ? Status.SUCCEEDED
                    : ranOut() ? Status.FAILED : Status.INFEASIBLE)
        .orElse(Status.FAILED);
  }

  private boolean ranOut() {
    return conclusion.stop() == Stop.EVALUATIONS || conclusion.stop() == Stop.SECONDS;
  }

  private String message(Status status, Optional<Evaluation> last, Progress progress) {
    if (!conclusion.refusal().isEmpty()
        || status == Status.SUCCEEDED
        || status == Status.CANCELLED) {
      return conclusion.refusal();
    }
    if (last.isEmpty()) {
      return "The time ran out before any point was evaluated.";
    }
    Evaluation sample = last.get();
    if (ranOut() && !sample.failed()) {
      return "The search reached its limit before it found a feasible point, which may well exist. At the nearest so far, "
          + sample.trouble()
          + ". Allow more "
          + (conclusion.stop() == Stop.SECONDS ? "time" : "evaluations")
          + ", or give a guess that meets the constraints.";
    }
    if (status == Status.INFEASIBLE && study.sweepsGrid()) {
      return "The rule gives no feasible path: " + sample.trouble() + ".";
    }
    if (status == Status.INFEASIBLE) {
      return "No feasible point was found. At the nearest one, "
          + sample.trouble()
          + ". That is the lowest excess that the search found.";
    }
    return (progress.failures() == 0 ? "All the" : "All " + Numbers.count(progress.failures()))
        + " points that were tried failed. For example, with "
        + shown(sample)
        + ": "
        + sample.trouble()
        + ". Check the equations, tighten the bounds, or give a guess at which the model is defined.";
  }

  private static String shown(Evaluation sample) {
    return sample.decisions().entrySet().stream()
        .limit(SAMPLE_VALUES)
        .map(
            entry ->
                entry.getKey()
                    + " = "
                    + Numbers.rounded(entry.getValue()[0], 6)
                    + (entry.getValue().length > 1 ? ", ..." : ""))
        .collect(Collectors.joining("; "));
  }

  static Result.Milestone milestone(Instance instance, History.Entry entry) {
    return new Result.Milestone(
        entry.evaluations(), instance.signed(entry.score().cost()), entry.score().violation());
  }
}
