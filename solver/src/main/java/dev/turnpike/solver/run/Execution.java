package dev.turnpike.solver.run;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The state of one job's plan in progress. The caller advances the {@link #open} strands, anywhere
 * and in any order, until none is left; the result does not depend on how. Not thread-safe.
 */
public final class Execution implements Persistent {
  private static final long UNLIMITED = Long.MAX_VALUE / 2;

  private final Study study;
  private final Plan plan;
  private final Totals totals;
  private List<Strand> round = List.of();
  private boolean planEnded;

  public Execution(Study study) {
    this.study = study;
    plan = study.newPlan();
    totals = new Totals(!study.isProvisional());
  }

  /** The strands that have work to do now; none once the search is over. */
  public List<Strand> open() {
    while (!planEnded) {
      List<Strand> open = mayRun().stream().filter(Strand::open).toList();
      if (!open.isEmpty() || reachedTarget()) {
        return open;
      }
      if (round.stream().noneMatch(Strand::unfinished)) {
        nextRound();
      } else if (!shareBudget()) {
        break;
      }
    }
    return List.of();
  }

  /**
   * If the quickest strand reaches the target, the others are spared. If not, they do what they
   * would have done.
   */
  private List<Strand> mayRun() {
    return plan.quickest(round)
        .filter(
            quickest ->
                study.job().target().isPresent() && (quickest.open() || quickest.reachedTarget()))
        .map(List::of)
        .orElse(round);
  }

  /** The strands of the present round, open or not. */
  public List<Strand> round() {
    return round;
  }

  /** Resets the limits of restored strands, so that those of the present job apply. */
  public void renewLimits() {
    round.forEach(strand -> strand.allow(0, targetCost()));
  }

  private void nextRound() {
    totals.close(round);
    round = plan.nextRound(round);
    totals.open(round);
    renewLimits();
    planEnded = round.isEmpty();
  }

  /**
   * Divides what is left evenly among the unfinished strands, and returns whether there was any.
   */
  private boolean shareBudget() {
    long left = study.job().evaluations().orElse(UNLIMITED) - totals.evaluations(round);
    List<Strand> unfinished = round.stream().filter(Strand::unfinished).toList();
    for (int i = 0; i < unfinished.size() && left > 0; i++) {
      unfinished
          .get(i)
          .allow(left / unfinished.size() + (i < left % unfinished.size() ? 1 : 0), targetCost());
    }
    return left > 0;
  }

  private double targetCost() {
    OptionalDouble target = study.job().target();
    return target.isPresent()
        ? study.instance().signed(target.getAsDouble())
        : Double.NEGATIVE_INFINITY;
  }

  private boolean reachedTarget() {
    return round.stream().anyMatch(Strand::reachedTarget);
  }

  public Progress progress() {
    Score best = totals.best(round).score();
    return new Progress(
        totals.evaluations(round),
        totals.failures(round),
        study.instance().signed(best.cost()),
        best.failed() ? Double.NaN : best.violation());
  }

  /** The best point at each stage so far. */
  public List<Result.Milestone> history() {
    return totals.history(round).stream()
        .map(entry -> Report.milestone(study.instance(), entry))
        .toList();
  }

  /** The result, once no strand is open. */
  public Result result(double seconds) {
    return planEnded
        ? report(plan.conclusion(), seconds)
        : cutShort(reachedTarget() ? Stop.TARGET : Stop.EVALUATIONS, seconds);
  }

  /** The best so far, when a time limit, a cancellation or an error stops the search. */
  public Result cutShort(Stop reason, double seconds) {
    Conclusion conclusion =
        new Conclusion(
            reason,
            plan.answers(round).stream().findFirst().orElseGet(() -> totals.best(round)),
            List.of(),
            plan.interim(round),
            "");
    return report(plan.seeksEvidence() ? Verdict.unfinished(conclusion) : conclusion, seconds);
  }

  private Result report(Conclusion conclusion, double seconds) {
    Conclusion answered =
        conclusion.answer().score().failed() && totals.best(round).point().length > 0
            ? conclusion.withAnswer(totals.best(round))
            : conclusion;
    return new Report(
            study, Verdict.of(study, answered, plan.lowerBound(round), plan.answers(round)))
        .result(progress(), totals.history(round), seconds);
  }

  @Override
  public void persist(Archive archive) {
    plan.persist(archive);
    totals.persist(archive);
    planEnded = archive.keep(planEnded);
    round = plan.keep(archive, round);
  }
}
