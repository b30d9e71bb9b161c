package dev.turnpike.solver.run;

import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.List;

/** Checks the answer that a search ended with, and settles what may be claimed for it. */
final class Verdict {
  private Verdict() {}

  /**
   * {@code lowerBound} is a cost that the search has proved no feasible point to be below, and
   * {@code others} are further points that the result shows.
   */
  static Conclusion of(
      Study study, Conclusion conclusion, double lowerBound, List<Candidate> others) {
    if (conclusion.answer().score().failed()
        || conclusion.stop() == Stop.CANCELLED
        || conclusion.stop() == Stop.ERROR) {
      return conclusion;
    }
    Conclusion checked = checked(study, OpenSides.drawnIn(study, conclusion));
    Conclusion judged =
        OpenSides.judge(
            study,
            checked.withEvidence(
                checked.refusal().isEmpty()
                    ? evidence(study.problem(), checked, lowerBound)
                    : Evidence.of(Evidence.NONE)),
            others);
    return judged.refusal().isEmpty() ? judged : judged.withEvidence(Evidence.of(Evidence.NONE));
  }

  /** For a search that was stopped before it had the evidence that it sought. */
  static Conclusion unfinished(Conclusion conclusion) {
    String doubt = " before it could confirm this answer, so a better one may exist. ";
    return switch (conclusion.stop()) {
      case EVALUATIONS ->
          conclusion.withWarning(
              "The search ran out of evaluations" + doubt + "Allow more, or leave the limit out.");
      case SECONDS ->
          conclusion.withWarning(
              "The search ran out of time" + doubt + "Allow more, or leave the limit out.");
      case TARGET ->
          conclusion.withWarning(
              "The search stopped at the target"
                  + doubt
                  + "Leave the target out to find the optimum.");
      default -> conclusion.withWarning("The search was stopped" + doubt + "Run it to its end.");
    };
  }

  private static Conclusion checked(Study study, Conclusion conclusion) {
    if (study.instance() instanceof PathInstance path) {
      return PathReport.judge(path, conclusion);
    }
    if (!conclusion.answer().score().feasible() || !conclusion.refusal().isEmpty()) {
      return conclusion;
    }
    Conclusion stepped =
        study.instance() instanceof HorizonInstance horizon && conclusion.stop() != Stop.SECONDS
            ? StepReport.judge(study, horizon, conclusion)
            : conclusion;
    return stepped.refusal().isEmpty() && study.problem().offers().contains(Capability.DERIVATIVES)
        ? Neighbourhood.judge(study.instance(), stepped)
        : stepped;
  }

  private static Evidence evidence(Problem problem, Conclusion conclusion, double lowerBound) {
    Score score = conclusion.answer().score();
    Evidence claimed = conclusion.evidence();
    if (!score.feasible()) {
      return claimed;
    }
    if (conclusion.stop() == Stop.FIXED) {
      return Evidence.of(Evidence.BOUND).withGap(0);
    }
    Evidence bounded = claimed.withGap(Math.max(0, score.cost() - lowerBound));
    if (claimed.stationarity().isEmpty()) {
      return bounded.withStationarity(problem.stationarity(conclusion.answer().point()));
    }
    return problem.offers().contains(Capability.ONE_BRANCH) && problem.isConvex()
        ? bounded.withKind(Evidence.CONVEX)
        : bounded;
  }
}
