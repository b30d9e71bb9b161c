package dev.turnpike.solver.run;

import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.findings.BeyondBox;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.local.LocalMethod;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges an answer whose decisions lack bounds: one may have run away, or left the searched box.
 */
final class OpenSides {
  /** A decision this many times as far out as the box's side has diverged. */
  private static final double DIVERGED = 1e19;

  /** A ray is followed outwards by this factor at a time, so many times. */
  private static final double STRIDE = 10;

  private static final int STRIDES = 24;

  /** A box grows by this factor at least. */
  static final double GROWTH = 100;

  /** At most so many decisions are tried one at a time. */
  private static final int MOST_DRAWN_ALONE = 200;

  private OpenSides() {}

  /**
   * Brings decisions back towards their guesses wherever that costs nothing. A barrier pushes one
   * that does not matter, such as the last period's investment, ever further from its only bound.
   */
  static Conclusion drawnIn(Study study, Conclusion conclusion) {
    Problem problem = study.problem();
    Box box = problem.space().box();
    Candidate answer = conclusion.answer();
    if (!box.isOpen()
        || !answer.score().feasible()
        || study.program().isPresent()
        || study.hasCriteria()) {
      return conclusion;
    }
    int[] far = beyond(box, answer);
    answer = drawnIn(problem, answer, far);
    int[] left = far.length > 1 ? beyond(box, answer) : new int[0];
    // What does not matter has mostly gone furthest.
    double[] point = answer.point();
    for (int i :
        IntStream.of(left)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -box.outwards(k, point[k])))
            .limit(MOST_DRAWN_ALONE)
            .toList()) {
      answer = drawnIn(problem, answer, new int[] {i});
    }
    return conclusion.withAnswer(answer);
  }

  private static int[] beyond(Box box, Candidate answer) {
    return IntStream.range(0, box.dimension())
        .filter(i -> box.outwards(i, answer.point()[i]) >= OpenBounds.NEAR_SIDE)
        .toArray();
  }

  /** The nearest point to the guess, on a ladder of strides towards it, that is no worse. */
  private static Candidate drawnIn(Problem problem, Candidate answer, int[] moved) {
    if (moved.length == 0) {
      return answer;
    }
    Box box = problem.space().box();
    List<double[]> ladder = new ArrayList<>();
    for (int rung = STRIDES; rung > 0; rung--) {
      double[] point = answer.point().clone();
      for (int i : moved) {
        double distance =
            rung == STRIDES ? 0 : (point[i] - box.guess()[i]) * StrictMath.pow(STRIDE, -rung);
        point[i] =
            box.guess()[i]
                + (Arrays.binarySearch(box.integers(), i) >= 0 ? Math.rint(distance) : distance);
      }
      ladder.add(point);
    }
    Oracle oracle = problem.evaluator()::evaluate;
    return oracle.score(ladder).stream()
        .filter(each -> each.score().feasible() && each.score().cost() <= answer.score().cost())
        .findFirst()
        .orElse(answer);
  }

  /** The conclusion, refused or with a warning if need be. Its answer must not have failed. */
  static Conclusion judge(Study study, Conclusion conclusion, List<Candidate> others) {
    Instance instance = study.instance();
    Candidate answer = conclusion.answer();
    Map<String, Double> beyond = new LinkedHashMap<>();
    if (instance.isOpen()) {
      Stream.concat(Stream.of(answer), others.stream())
          .forEach(
              shown ->
                  instance
                      .beyondBox(shown.point())
                      .forEach((name, share) -> beyond.merge(name, share, Math::max)));
    }
    if (beyond.isEmpty() || !answer.score().feasible()) {
      return conclusion;
    }
    Map.Entry<String, Double> furthest =
        Collections.max(beyond.entrySet(), Map.Entry.comparingByValue());
    if (furthest.getValue() >= DIVERGED
        || (study.program().isEmpty()
            && !study.hasCriteria()
            && improvesForEver(instance.problem(), answer))) {
      // What the search doubted of its answer no longer matters.
      return Conclusion.of(conclusion.stop(), answer)
          .refused(
              "The model is unbounded, or has no finite optimum: the objective goes on "
                  + (instance.maximizes() ? "rising" : "falling")
                  + " as "
                  + furthest.getKey()
                  + " runs away. Give it a bound, add the constraint that should hold it, or check the sign of the objective.");
    }
    String kind = conclusion.evidence().kind();
    boolean needsNoBox =
        kind.equals(Evidence.CONVEX)
            || kind.equals(Evidence.BOUND)
            || (study.job().method().equals(LocalMethod.METHOD.name())
                && !(instance instanceof PathInstance));
    if (needsNoBox) {
      return conclusion;
    }
    double factor =
        Math.max(GROWTH, StrictMath.pow(10, Math.ceil(StrictMath.log10(furthest.getValue())) + 1));
    double reach =
        Math.min(
            OpenBounds.MOST_REACH, factor * OpenBounds.reach(new Options(study.job().options())));
    return conclusion
        .withFindings(List.of(new BeyondBox(List.copyOf(beyond.keySet()), reach)))
        .withWarning(
            furthest.getKey()
                + " has no bound, and ends at or beyond the side of the box that was searched, so a better value may lie further out, or the model may be unbounded. Give it a guess of the right size, or add: --option reach="
                + Numbers.exact(reach));
  }

  /** Along the ray of all the decisions that are beyond the box, or of the furthest alone. */
  private static boolean improvesForEver(Problem problem, Candidate answer) {
    Box box = problem.space().box();
    double[] out =
        IntStream.range(0, box.dimension())
            .mapToDouble(i -> box.outwards(i, answer.point()[i]))
            .toArray();
    double furthest = DoubleStream.of(out).max().orElse(0);
    return furthest >= OpenBounds.NEAR_SIDE
        && DoubleStream.of(OpenBounds.NEAR_SIDE, furthest)
            .anyMatch(least -> improvesAlong(problem, answer, i -> out[i] >= least));
  }

  private static boolean improvesAlong(Problem problem, Candidate answer, IntPredicate moved) {
    double[] guess = problem.space().box().guess();
    List<double[]> ray = new ArrayList<>();
    for (double[] last = answer.point(); ray.size() < STRIDES; ) {
      double[] next = last.clone();
      Arrays.setAll(next, i -> moved.test(i) ? guess[i] + STRIDE * (next[i] - guess[i]) : next[i]);
      ray.add(next);
      last = next;
    }
    Oracle oracle = problem.evaluator()::evaluate;
    double cost = answer.score().cost();
    for (Candidate each : oracle.score(ray)) {
      if (each.score().unbounded()) {
        return true;
      }
      if (!each.score().feasible() || each.score().cost() > cost) {
        return false;
      }
      cost = each.score().cost();
    }
    return cost < answer.score().cost();
  }
}
