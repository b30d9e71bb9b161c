package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.infinite.SolvedPath;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.equilibrium.FixedPoint;
import dev.turnpike.solver.equilibrium.Response;
import dev.turnpike.solver.findings.Accuracy;
import dev.turnpike.solver.findings.EquilibriumCheck;
import dev.turnpike.solver.findings.SteadyStateApproach;
import dev.turnpike.solver.findings.SteadyStates;
import dev.turnpike.solver.findings.TimeGrid;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges a path of a continuous model: how far the discretization can be trusted, and whether there
 * is an answer at all. Its extra solves are local, small, and not counted as the job's evaluations.
 */
final class PathReport {
  /** The share of its way to the steady state that a path may leave undone without a warning. */
  private static final double FAR = 0.1;

  /** A distance from the steady state that never draws a warning. */
  private static final double AT_REST = 1e-6;

  /** The relative difference up to which two values count as equal. */
  private static final double ROUNDING = 1e-9;

  private final PathInstance instance;
  private final double[] point;
  private final SolvedPath path;
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private PathReport(PathInstance instance, double[] point) {
    this.instance = instance;
    this.point = point;
    path = instance.path(point);
  }

  /**
   * The conclusion with the path's findings, warnings and refusal added. Its answer must not have
   * failed.
   */
  static Conclusion judge(PathInstance instance, Conclusion conclusion) {
    PathReport report = new PathReport(instance, conclusion.answer().point());
    String refusal = report.refusal(conclusion.stop());
    if (refusal.isEmpty() && conclusion.answer().score().feasible()) {
      report.describe();
    }
    Conclusion judged = conclusion.withFindings(report.findings).refused(refusal);
    for (String warning : report.warnings) {
      judged = judged.withWarning(warning);
    }
    return judged;
  }

  private String refusal(Stop stop) {
    if (stop == Stop.DIVERGED) {
      return "The forecast does not converge: no equilibrium was found, and the error stays at "
          + Numbers.rounded(FixedPoint.error(instance.problem().space(), point), 3)
          + ". The model may have none; the option solution=planner gives the planner's optimum.";
    }
    if (path.discountVanishes()) {
      return "The discount rate is not positive where the path ends, so the integral to infinity has no finite value. Raise the rate, or bound what lowers it.";
    }
    if (path.isUnbounded()) {
      return "The model has no steady state that the path approaches: the states are still moving at the horizon, with at most a control's bound to stop them."
          + " Divide out a growing quantity so that every state can come to rest, or lengthen the horizon.";
    }
    return "";
  }

  private void describe() {
    double[] dates = path.dates();
    findings.add(
        new TimeGrid(
            path.grid(),
            dates.length - 1,
            dates[dates.length - 1],
            dates,
            path.intervalsAtBounds().stream().boxed().findFirst()));
    describeSteadyState(dates.length - 1);
    double tracked = describeAccuracy();
    if (instance.seeksEquilibrium()) {
      describeEquilibrium();
    } else {
      describeDestinations(tracked);
    }
    path.statesAtSearchEdge()
        .forEach(
            state ->
                warnings.add(
                    "The path of "
                        + state
                        + " reaches the edge of the range that was searched. Give "
                        + state
                        + " a wider, finite domain."));
  }

  private void describeSteadyState(int last) {
    if (path.steadyState().isEmpty()) {
      warnings.add(
          "No steady state meets the first-order conditions; the path ends at rest, or at the edge of a state's domain. If that is not meant, widen the bounds and domains.");
      return;
    }
    findings.add(
        new SteadyStateApproach(path.steadyState(), path.stableRoot(), path.distance(last)));
    if (path.distance(last) > FAR * path.distance(0) + AT_REST) {
      warnings.add(
          "The path ends "
              + Numbers.rounded(path.distance(last), 3)
              + " from the steady state, having started "
              + Numbers.rounded(path.distance(0), 3)
              + " from it. The horizon may be too short: try a longer one, with the option horizon.");
    }
  }

  /** Returns the tracked value, or the consistent one if there is none. */
  private double describeAccuracy() {
    double value = path.consistentValue();
    OptionalDouble tracked = path.trackedValue();
    double[] halves =
        DoubleStream.of(path.intervals())
            .flatMap(length -> DoubleStream.of(length / 2, length / 2))
            .toArray();
    double halved = resolved(instance.on(halves)).orElse(Double.NaN);
    Accuracy accuracy =
        new Accuracy(
            value,
            tracked.orElse(Double.NaN),
            halved,
            2 * halved - value,
            Optional.empty(),
            Optional.empty());
    findings.add(accuracy);
    if (accuracy.error() > StepReport.TOLERATED) {
      warnings.add(
          "On this grid the objective is off by about "
              + Numbers.rounded(100 * accuracy.error(), 2)
              + "%: in continuous time it is near "
              + Numbers.rounded(accuracy.estimate(), 6)
              + ". The error is about halved by twice the intervals, as in: --option intervals="
              + halves.length);
    } else if (Double.isNaN(halved)) {
      warnings.add(
          "No path was found with every interval halved, so the error of the grid is not known. Compare the value with that on more intervals.");
    }
    if (!(accuracy.error() <= StepReport.TOLERATED) || accuracy.isErratic(StepReport.TOLERATED)) {
      warnOfExploitation(accuracy);
    }
    return tracked.orElse(value);
  }

  private void warnOfExploitation(Accuracy accuracy) {
    if (Double.isNaN(accuracy.tracked())) {
      warnings.add(
          "There is no tracked value: no constant controls within the bounds follow this path in continuous time, or the objective is more than an integral. Judge the grid by the halved value.");
    } else if (isClearlyBetter(accuracy.consistent(), accuracy.tracked())) {
      warnings.add(
          "The value on the grid is better than the tracked one, so discretization error is being exploited. Use more intervals, or grid=mixed.");
    }
    if (isClearlyBetter(accuracy.consistent(), accuracy.halved())) {
      warnings.add(
          "The value worsens when every interval is halved, so discretization error is being exploited. Use more intervals, or grid=mixed.");
    }
  }

  /**
   * Ranks the steady states by tracked values, since the grids towards them differ in their errors.
   */
  private void describeDestinations(double ownValue) {
    List<Map<String, Double>> all = instance.steadyStates();
    if (all.size() < 2) {
      return;
    }
    int own = path.nearestOf(all);
    double[] costs = IntStream.range(0, all.size()).mapToDouble(this::costTowards).toArray();
    costs[own] = Math.min(costs[own], instance.signed(ownValue));
    SteadyStates ranked =
        new SteadyStates(
            IntStream.range(0, costs.length)
                .mapToObj(
                    k ->
                        new SteadyStates.Destination(
                            k + 1,
                            all.get(k),
                            Double.isFinite(costs[k]) ? instance.signed(costs[k]) : Double.NaN,
                            1
                                + (int)
                                    DoubleStream.of(costs)
                                        .filter(other -> other < costs[k])
                                        .count(),
                            k == own))
                .toList());
    findings.add(ranked);
    if (ranked.steadyStates().get(own).rank() > 1) {
      warnings.add(
          "This path approaches steady state "
              + (own + 1)
              + " of "
              + all.size()
              + ", but the one towards number "
              + ranked.best().number()
              + " is better in continuous time. For that one, use: --option steady_state="
              + ranked.best().number());
    }
  }

  /** Infinite if no feasible path is found. */
  private double costTowards(int steadyState) {
    PathInstance other;
    try {
      other = instance.towards(steadyState);
    } catch (InputException gridDoesNotSuit) {
      return Double.POSITIVE_INFINITY;
    }
    Space space = other.problem().space();
    Candidate best =
        Candidate.bestOf(
            Stream.of(Goal.NEARBY, Goal.FROM_AFAR)
                .map(
                    goal ->
                        InlineDriver.solve(
                            new Walk(space, space.box().guess(), goal), other.problem()))
                .toList());
    if (!best.score().feasible()) {
      return Double.POSITIVE_INFINITY;
    }
    SolvedPath towards = other.path(best.point());
    return instance.signed(towards.trackedValue().orElse(towards.consistentValue()));
  }

  private void describeEquilibrium() {
    Problem problem = instance.problem();
    Score now = InlineDriver.solve(new Probe(point), problem).score();
    Score improved =
        InlineDriver.solve(Response.walk(problem.space(), point, NewtonState.NONE), problem)
            .score();
    findings.add(
        new EquilibriumCheck(
            instance.forecasts(),
            FixedPoint.error(problem.space(), point),
            improved.feasible() ? Math.max(0, now.cost() - improved.cost()) : Double.NaN,
            plannersValue().orElse(Double.NaN)));
  }

  /** A forecast of something that itself depends on the forecast has no planner's version. */
  private OptionalDouble plannersValue() {
    try {
      return resolved(instance.on(path.intervals()).planner());
    } catch (InputException circular) {
      return OptionalDouble.empty();
    }
  }

  /** The consistent value of a related problem, solved from this path; empty if that fails. */
  private OptionalDouble resolved(PathInstance other) {
    Space space = other.problem().space();
    double[] start = other.following(instance.describe(point));
    Search search =
        other.seeksEquilibrium()
            ? new FixedPoint(space, start)
            : new Walk(space, start, Goal.NEARBY);
    Candidate best = InlineDriver.solve(search, other.problem());
    return best.score().feasible() && search.stop() != Stop.DIVERGED
        ? OptionalDouble.of(other.path(best.point()).consistentValue())
        : OptionalDouble.empty();
  }

  private boolean isClearlyBetter(double value, double other) {
    return instance.signed(value) < instance.signed(other) - ROUNDING * (1 + Math.abs(other));
  }
}
