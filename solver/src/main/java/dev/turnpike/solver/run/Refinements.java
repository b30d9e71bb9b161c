package dev.turnpike.solver.run;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.continuous.Horizon;
import dev.turnpike.model.continuous.HorizonInstance;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.infinite.PathInstance;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.findings.Accuracy;
import dev.turnpike.solver.findings.BeyondBox;
import dev.turnpike.solver.findings.SteadyStates;
import dev.turnpike.solver.local.LocalMethod;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The options to change where a default does not suit the model. What the user chose is kept.
 *
 * @param first the job as the user gave it
 * @param current the same with the changes so far
 */
record Refinements(Study first, Study current) {
  /** A default step is shortened while its error is above this share of the objective. */
  private static final double STEP_ERROR = 1e-4;

  private static final int MOST_STEPS = 30_000;

  /** Of a finite horizon. */
  private static final int MOST_INTERVALS = 6400;

  /** A box in which nothing feasible was found grows up to this reach. */
  private static final double MOST_BLIND_REACH = 1e6;

  /** A default grid is refined to this error, which leaves room below the one that is tolerated. */
  private static final double GRID_ERROR = 0.85 * StepReport.TOLERATED;

  /** The methods whose work grows no faster than the intervals. */
  private static final Set<String> SCALABLE =
      Set.of(AutoMethod.METHOD.name(), LocalMethod.METHOD.name());

  /** What shows without a search. */
  static Map<String, String> beforehand(Study study) {
    if (study.instance() instanceof HorizonInstance horizon && !horizon.isStepChosen()) {
      OptionalDouble step = StableStep.shorterThan(horizon, MOST_STEPS);
      return step.isPresent()
          ? Map.of(Horizon.TIME_STEP.name(), Numbers.exact(step.getAsDouble()))
          : Map.of();
    }
    // In one long interval, a path could leap between steady states as no continuous one can.
    return study.instance() instanceof PathInstance path
            && !path.isGridChosen()
            && !path.seeksEquilibrium()
            && path.steadyStates().size() > 1
        ? Map.of(PathOptions.GRID.name(), PathOptions.MIXED)
        : Map.of();
  }

  /** Whether the changes only sharpen the path of the result. */
  boolean keepsValley(Map<String, String> changes, Result result) {
    boolean hasGainedIntervals =
        current.instance() instanceof HorizonInstance
            && changes.containsKey(Horizon.TIME_STEP.name())
            && current.job().options().containsKey(Horizon.INTERVALS.name())
            && first.mayAddIntervals();
    return hasGainedIntervals
        || changes.containsKey(PathOptions.INTERVALS.name())
        || (changes.containsKey(PathOptions.STEADY_STATE.name())
            && !((PathInstance) first.instance()).isGridChosen()
            && Findings.find(result.details(), SteadyStates.class)
                .orElseThrow()
                .best()
                .approached());
  }

  static boolean isScalable(Study study) {
    return SCALABLE.contains(study.job().method());
  }

  /** What the result of the current job calls for. */
  Map<String, String> after(Result result) {
    OptionalDouble reach = greaterReach(result);
    if (reach.isPresent()) {
      return Map.of(OpenBounds.REACH.name(), Numbers.exact(reach.getAsDouble()));
    }
    if (current.instance() instanceof HorizonInstance horizon) {
      Map<String, String> step = first.mayShortenStep() ? finerStep(horizon, result) : Map.of();
      return step.isEmpty() ? moreIntervals(horizon, result) : step;
    }
    if (first.instance() instanceof PathInstance original) {
      return betterPath(original, result);
    }
    boolean impossible =
        result.best().filter(Evaluation::feasible).isEmpty()
            && current.instance().hasFinalDomains();
    return impossible && !first.job().options().containsKey(FinalDomains.OPTION.name())
        ? Map.of(FinalDomains.OPTION.name(), "false")
        : Map.of();
  }

  /**
   * A box may also be why nothing feasible was found, unless Newton's method was free to leave it.
   */
  private OptionalDouble greaterReach(Result result) {
    if (!current.instance().isOpen()
        || first.job().options().containsKey(OpenBounds.REACH.name())) {
      return OptionalDouble.empty();
    }
    Optional<BeyondBox> beyond = Findings.find(result.details(), BeyondBox.class);
    if (beyond.isPresent()) {
      return OptionalDouble.of(beyond.get().reach());
    }
    Space space = current.problem().space();
    boolean confined =
        !isScalable(first)
            || !space.differentiable()
            || space.box().hasOpenIntegers()
            || current.instance() instanceof PathInstance;
    double reach = OpenBounds.reach(new Options(current.job().options()));
    return confined && result.status() != Status.SUCCEEDED && reach < MOST_BLIND_REACH
        ? OptionalDouble.of(reach * OpenSides.GROWTH)
        : OptionalDouble.empty();
  }

  private static Map<String, String> finerStep(HorizonInstance horizon, Result result) {
    double error = Findings.find(result.details(), Accuracy.class).map(Accuracy::error).orElse(0.0);
    int divisor = error <= STEP_ERROR ? 1 : error <= STEP_ERROR * (1 << horizon.order()) ? 2 : 4;
    return divisor == 1 || horizon.instants() * divisor > MOST_STEPS
        ? Map.of()
        : Map.of(Horizon.TIME_STEP.name(), Numbers.exact(horizon.step() / divisor));
  }

  private Map<String, String> moreIntervals(HorizonInstance horizon, Result result) {
    double excess =
        Findings.find(result.details(), Accuracy.class).map(Accuracy::intervalError).orElse(0.0)
            / StepReport.TOLERATED;
    int factor =
        Math.min(excess <= 4 ? 2 : excess <= 16 ? 4 : 8, MOST_INTERVALS / horizon.intervals());
    return excess > 1 && factor > 1 && isScalable(first)
        ? horizon.moreIntervals(factor, first.mayShortenStep())
        : Map.of();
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
            && isScalable(first)
        ? Map.of(
            PathOptions.INTERVALS.name(),
            Integer.toString(
                (int)
                    Math.min(
                        PathOptions.MOST_INTERVALS, Math.ceil(intervals * error / GRID_ERROR))))
        : Map.of();
  }
}
