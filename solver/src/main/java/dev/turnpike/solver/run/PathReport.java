package dev.turnpike.solver.run;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.PathInstance;
import dev.turnpike.model.continuous.SolvedPath;
import dev.turnpike.model.findings.Finding;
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
import dev.turnpike.solver.findings.TimeGrid;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Walk;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Conclusion;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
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
    return new Conclusion(
        conclusion.stop(),
        conclusion.answer(),
        Stream.concat(conclusion.warnings().stream(), report.warnings.stream()).toList(),
        terms ->
            Stream.concat(conclusion.details().findings(terms).stream(), report.findings.stream())
                .toList(),
        refusal);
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
    describeAccuracy();
    if (instance.seeksEquilibrium()) {
      describeEquilibrium();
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
          "No steady state meets the first-order conditions; the path ends at rest, or at the edge of a state's domain.");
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
              + " from it. The horizon may be too short.");
    }
  }

  private void describeAccuracy() {
    double value = path.consistentValue();

    OptionalDouble tracked = path.trackedValue();

    if (tracked.isEmpty()) {
      warnings.add(
          "There is no tracked value: no constant controls within the bounds follow this path in continuous time, or the objective is more than an integral.");
    } else if (isClearlyBetter(value, tracked.getAsDouble())) {
      warnings.add(
          "The value on the grid is better than the tracked one, so discretization error is being exploited. Use more intervals, or a fixed grid.");
    }
    OptionalDouble halved =
        resolved(
            instance.on(
                DoubleStream.of(path.intervals())
                    .flatMap(length -> DoubleStream.of(length / 2, length / 2))
                    .toArray()));
    double finer = halved.orElse(Double.NaN);
    findings.add(new Accuracy(value, tracked.orElse(Double.NaN), finer, 2 * finer - value));
    if (halved.isPresent() && isClearlyBetter(value, halved.getAsDouble())) {
      warnings.add(
          "The value worsens when every interval is halved, so discretization error is being exploited. Use more intervals, or a fixed grid.");
    }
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
    double[] start = other.following(path);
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
