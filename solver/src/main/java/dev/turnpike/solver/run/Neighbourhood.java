package dev.turnpike.solver.run;

import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks just beside an answer, for what no search reports of itself: a pole, at which the objective
 * has no bound, or dynamics that magnify the last digit of a decision.
 */
final class Neighbourhood {
  /**
   * Relative changes in all decisions: in the 15th digit, and then three that are evenly spaced.
   */
  private static final double[] NUDGES = {1e-15, 1e-13, 1e-10, 1e-7};

  /**
   * Beside a pole, the nearer of two such steps changes the cost this many times the further. For a
   * logarithm the two are alike, but so they may be under chaotic dynamics.
   */
  private static final double POLE_RATIO = 10;

  private static final double LOGARITHM_RATIO = 0.9;

  /** A decision this near a bound, as a share of its range, is tried on it. */
  private static final double NEAR_BOUND = 1e-6;

  /** Decisions are also tried at the nearest multiple of its inverse, where poles tend to be. */
  private static final double ROUND = 1e6;

  /** The share of the objective by which the last digit may move it without a warning. */
  private static final double SENSITIVE = 1e-6;

  private static final int MOST_NAMED = 3;

  private final Instance instance;
  private final Space space;
  private final Candidate answer;
  private final List<Candidate> raised;
  private final List<Candidate> lowered;

  /** On the bounds that are near, and at round numbers. */
  private final List<Candidate> limits;

  private Neighbourhood(Instance instance, Candidate answer) {
    this.instance = instance;
    this.answer = answer;
    space = instance.problem().space();
    Box box = space.box();
    double[] x = answer.point();
    List<double[]> points = new ArrayList<>();
    for (double nudge : NUDGES) {
      points.add(moved(i -> x[i] * (1 + nudge)));
    }
    for (double nudge : NUDGES) {
      points.add(moved(i -> x[i] * (1 - nudge)));
    }
    points.add(box.snapped(x, NEAR_BOUND));
    points.add(moved(i -> Math.rint(x[i] * ROUND) / ROUND));
    Oracle oracle = instance.problem().evaluator()::evaluate;
    List<Candidate> scored = oracle.score(points);
    raised = scored.subList(0, NUDGES.length);
    lowered = scored.subList(NUDGES.length, 2 * NUDGES.length);
    limits = scored.subList(2 * NUDGES.length, scored.size());
  }

  /** The conclusion, refused or with a warning if need be. Its answer must be feasible. */
  static Conclusion judge(Instance instance, Conclusion conclusion) {
    Neighbourhood around = new Neighbourhood(instance, conclusion.answer());
    return around
        .pole()
        .map(conclusion::refused)
        .orElseGet(() -> around.sensitivity().map(conclusion::withWarning).orElse(conclusion));
  }

  private double[] moved(IntToDoubleFunction value) {
    Box box = space.box();
    double[] point = answer.point().clone();
    for (int i : box.reals()) {
      point[i] = box.clamp(i, value.applyAsDouble(i));
    }
    return point;
  }

  private Optional<String> pole() {
    return limits.stream()
        .filter(limit -> limit.score().unbounded())
        .findFirst()
        .or(
            () ->
                Stream.of(raised, lowered)
                    .filter(this::leavesPole)
                    .map(side -> side.get(1))
                    .findFirst())
        .map(
            limit ->
                "The model is unbounded: the objective "
                    + (instance.maximizes() ? "rises" : "falls")
                    + " without limit towards "
                    + where(limit.point())
                    + ". Keep it away from there with a bound or a 'require', or check the sign of the objective.");
  }

  private boolean leavesPole(List<Candidate> side) {
    double[] costs = side.stream().mapToDouble(each -> each.score().cost()).toArray();
    double first = costs[1] - answer.score().cost();
    double near = costs[2] - costs[1];
    double far = costs[3] - costs[2];
    return far > 0
        && near > (space.states() > 0 ? POLE_RATIO : LOGARITHM_RATIO) * far
        && near > SENSITIVE * Math.abs(costs[2])
        // A jump, as at an event's threshold, is no steeper at the answer than beside it.
        && first / NUDGES[1] > near / NUDGES[2] / 2;
  }

  private String where(double[] limit) {
    List<String> names = instance.coordinateNames();
    int[] changed =
        IntStream.range(0, limit.length).filter(i -> limit[i] != answer.point()[i]).toArray();
    return IntStream.of(changed)
            .limit(MOST_NAMED)
            .mapToObj(i -> names.get(i) + " = " + Numbers.rounded(limit[i], 6))
            .collect(Collectors.joining(", "))
        + (changed.length > MOST_NAMED ? ", ..." : "");
  }

  private Optional<String> sensitivity() {
    double cost = answer.score().cost();
    double beside = raised.get(0).score().cost();
    boolean robust = Math.abs(beside - cost) <= SENSITIVE * (1 + Math.abs(cost));
    return robust || space.states() == 0
        ? Optional.empty()
        : Optional.of(
            "Changing the decisions in their 15th digit changes the objective to "
                + Numbers.rounded(instance.signed(beside), 6)
                + ", as happens when the dynamics are unstable. To repeat this path, use the decisions in result.json with all their digits.");
  }
}
