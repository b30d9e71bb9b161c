package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.findings.Accuracy;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Checks an answer with a finite horizon by solving again at half the step, and with twice the
 * intervals. Replaying its controls would not do: they were fitted to the coarser step, and
 * unstable dynamics magnify the difference.
 */
final class StepReport {
  /** The share of the objective by which a step or a grid may be wrong without a warning. */
  static final double TOLERATED = 1e-3;

  /** From this error on, the answer says nothing about the model. */
  private static final double MEANINGLESS = 10;

  private StepReport() {}

  /**
   * The conclusion with the accuracy, and a warning or refusal if need be. Its answer must be
   * feasible.
   */
  static Conclusion judge(Study study, HorizonInstance instance, Conclusion conclusion) {
    if (conclusion.answer().score().hasOverflowed()) {
      return overflowed(instance, conclusion);
    }
    // What a descent gains on a rough answer is not the step's doing.
    Candidate answer = conclusion.answer();
    Candidate settled =
        conclusion.evidence().stationarity().isPresent()
            ? answer
            : answer.orBetter(solved(instance.problem(), answer));
    double value = instance.signed(settled.score().cost());
    double halved = atHalfStep(instance, settled);
    double estimate = halved + (halved - value) / ((1 << instance.order()) - 1);
    Accuracy accuracy =
        new Accuracy(
            value,
            Double.NaN,
            halved,
            estimate,
            Optional.of(instance.step()),
            withMoreIntervals(study, instance, settled));
    Conclusion described = conclusion.withFindings(List.of(accuracy));
    String step = step(instance);
    String remedy = remedy(instance);
    if (Double.isNaN(halved)) {
      return described.withWarning(
          "No feasible path was found near this one at half "
              + step
              + ", so the answer may owe something to the integrator's error."
              + remedy);
    }
    String change =
        "At half "
            + step
            + ", the optimum moves from "
            + Numbers.rounded(value, 6)
            + " to "
            + Numbers.rounded(halved, 6);
    if (Math.abs(value - halved) > MEANINGLESS * Math.max(1, Math.abs(halved))
        || !Double.isFinite(estimate)) {
      return described.refused(
          change
              + ", so the search has found the integrator's error and not the model's optimum."
              + remedy);
    }
    if (accuracy.error() > TOLERATED) {
      return described.withWarning(change + ", so this step is too long." + remedy);
    }
    return accuracy.intervalError() > TOLERATED
        ? described.withWarning(
            "Each control is constant within each of "
                + instance.intervals()
                + " intervals. With more, the optimum moves from "
                + Numbers.rounded(value, 6)
                + " to "
                + Numbers.rounded(accuracy.doubled().orElseThrow(), 6)
                + ", so these are too few. Use more, as in:"
                + flags(instance.moreIntervals(4, true)))
        : described;
  }

  private static String flags(Map<String, String> options) {
    return new TreeMap<>(options)
        .entrySet().stream()
            .map(option -> " --option " + option.getKey() + "=" + option.getValue())
            .collect(Collectors.joining());
  }

  /** Intervals that the user chose are part of the question, and so are not checked. */
  private static Optional<Double> withMoreIntervals(
      Study study, HorizonInstance instance, Candidate answer) {

    if (!study.mayAddIntervals() || !instance.approximatesControls() || study.hasCriteria()) {
      return Optional.empty();
    }
    try {
      HorizonInstance finer = instance.with(instance.moreIntervals(2, true));
      Score score =
          solved(
                  finer.problem(),
                  new Candidate(finer.following(instance.describe(answer.point())), Score.WORST))
              .score();
      return Optional.of(score).filter(Score::feasible).map(found -> instance.signed(found.cost()));
    } catch (InputException tooLarge) {
      return Optional.empty();
    }
  }

  /** Half the step may be unstable too, so a comparison would say nothing. */
  private static Conclusion overflowed(HorizonInstance instance, Conclusion conclusion) {
    double value = instance.signed(conclusion.answer().score().cost());
    return conclusion
        .withFindings(
            List.of(
                new Accuracy(
                    value,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Optional.of(instance.step()),
                    Optional.empty())))
        .refused(
            "The objective overflows, so either the model is unbounded, or "
                + step(instance)
                + " is too long to be stable."
                + remedy(instance));
  }

  private static String step(HorizonInstance instance) {
    return "the time step of " + Numbers.rounded(instance.step(), 6);
  }

  private static String remedy(HorizonInstance instance) {
    return " Use a shorter one, as in: --option time_step=" + Numbers.exact(instance.step() / 4);
  }

  /** NaN if no feasible point is found, or the finer model would be too large. */
  private static double atHalfStep(HorizonInstance instance, Candidate answer) {
    try {
      Score score = solved(instance.halved().problem(), answer).score();
      return score.feasible() || instance.problem().space().criteria() > 0
          ? instance.signed(score.cost())
          : Double.NaN;
    } catch (InputException tooLarge) {
      return Double.NaN;
    }
  }

  private static Candidate solved(Problem problem, Candidate from) {
    Space space = problem.space();
    Box box = space.box();
    double[] start = box.guess().clone();
    if (from.point().length == start.length) {
      Arrays.setAll(start, i -> box.clamp(i, from.point()[i]));
    }
    // The sum of a game's payoffs is nobody's objective, so there the decisions are only replayed.
    if (start.length == 0 || space.criteria() > 0) {
      return InlineDriver.solve(new Probe(start), problem);
    }
    Walk near = new Walk(space, start, Goal.NEARBY);
    Candidate found = InlineDriver.solve(near, problem);
    return near.isOptimal()
        ? found
        : found.orBetter(
            InlineDriver.solve(
                new Walk(space, start, Goal.FROM_AFAR.withConstantStates()), problem));
  }
}
