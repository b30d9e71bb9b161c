package dev.turnpike.solver.pareto;

import dev.turnpike.model.Role;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.findings.Front;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.CriteriaPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What both methods for a front share: its order, and how a result shows it. */
final class Pareto {
  static final Option POINTS = new Option("points", "100", "the most points on the front");
  static final int MOST_POINTS = 10_000;

  /** By the first cost, then by the second, and so on. No point dominates one before it. */
  static final Comparator<CriteriaPoint> BY_COSTS = Pareto::compare;

  /** A result has the states at each point only if they are no more numbers than this. */
  private static final int MOST_PATH_VALUES = 200_000;

  private Pareto() {}

  /** Unlike {@code Arrays.compare}, it takes -0 for 0. */
  private static int compare(CriteriaPoint first, CriteriaPoint second) {
    for (int k = 0; k < first.costs().length; k++) {
      if (first.costs()[k] != second.costs()[k]) {
        return first.costs()[k] < second.costs()[k] ? -1 : 1;
      }
    }
    return 0;
  }

  /**
   * The feasible points that no other equals or dominates, in order; or else the nearest to
   * feasible alone.
   */
  static List<CriteriaPoint> front(List<CriteriaPoint> points) {
    List<CriteriaPoint> front = new ArrayList<>();
    for (CriteriaPoint point :
        points.stream().filter(each -> each.score().feasible()).sorted(BY_COSTS).toList()) {
      if (front.stream().noneMatch(earlier -> earlier.covers(point))) {
        front.add(point);
      }
    }
    return front.isEmpty()
        ? points.stream().min(Comparator.comparing(CriteriaPoint::score)).stream().toList()
        : front;
  }

  static Conclusion.Details details(Problem problem, List<CriteriaPoint> front) {
    if (front.isEmpty() || !front.get(0).score().feasible()) {
      return Conclusion.Details.NONE;
    }
    Function<CriteriaPoint, ObjectiveValues> values =
        point -> ObjectiveValues.of(problem.criteria(), point.costs());
    return terms ->
        List.of(
            values.apply(front.get(0)),
            new Front(
                front.stream()
                    .map(
                        point ->
                            new Front.Member(
                                values.apply(point).objectives(),
                                terms.describe(point.candidate()).decisions()))
                    .toList(),
                paths(front, terms)));
  }

  private static Optional<List<Map<String, double[]>>> paths(
      List<CriteriaPoint> front, Conclusion.Terms terms) {
    long values =
        states(front.get(0), terms).values().stream().mapToLong(path -> path.length).sum();
    return values == 0 || values * front.size() > MOST_PATH_VALUES
        ? Optional.empty()
        : Optional.of(front.stream().map(point -> states(point, terms)).toList());
  }

  private static Map<String, double[]> states(CriteriaPoint point, Conclusion.Terms terms) {
    Map<String, double[]> states = new LinkedHashMap<>();
    terms.evaluate(point.candidate()).quantities().stream()
        .filter(each -> each.role() == Role.STATE)
        .forEach(state -> states.put(state.name(), state.values()));
    return states;
  }
}
