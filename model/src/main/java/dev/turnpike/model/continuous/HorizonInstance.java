package dev.turnpike.model.continuous;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Layout;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.instance.StandardErrors;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A continuous model up to a finite time. Its results give each control at every step, or with
 * data, at every row.
 */
public final class HorizonInstance implements Instance {
  private static final int USUAL_INTERVALS = 100;

  private final ContinuousModel model;
  private final Options options;
  private final Horizon horizon;
  private final TimeSteps steps;
  private final int intervals;
  private final List<Statement> statements;
  private final Map<String, Double> settings;
  private final DiscreteInstance searched;

  public HorizonInstance(ContinuousModel model, Options options) {
    this.model = model;
    horizon = new Horizon(model, options);
    this.options = options;
    steps = horizon.steps();
    intervals =
        options.whole(
            Horizon.INTERVALS,
            1,
            steps.mostIntervals(),
            model.hasData()
                ? steps.mostIntervals()
                : Math.min(USUAL_INTERVALS, steps.mostIntervals()));
    statements = horizon.rewrite(intervals);
    settings = new HashMap<>(model.settings());
    settings.keySet().removeIf(model::isControl);
    searched =
        new DiscreteInstance(model.file(), statements, settings, options, CompiledProblem::of);
  }

  /** With data, the longest; with a free final time, a share of the horizon. */
  public double step() {
    return steps.length();
  }

  /** The points in time that the integrator visits. */
  public int instants() {
    return searched.periods();
  }

  /** Whether the model or the job states the step. */
  public boolean isStepChosen() {
    return steps.isChosen();
  }

  /** The integrator's error falls with this power of the step. */
  public int order() {
    return horizon.integrator().order();
  }

  /**
   * The same model and intervals at half the step. Throws {@link InputException} if it is too
   * large.
   */
  public HorizonInstance halved() {
    return with(
        Map.of(
            Horizon.TIME_STEP.name(),
            Numbers.exact(step() / 2),
            Horizon.INTERVALS.name(),
            Integer.toString(intervals)));
  }

  /** The same with other options. Throws {@link InputException} if it is too large. */
  public HorizonInstance with(Map<String, String> changes) {
    Map<String, String> changed = new HashMap<>(options.given());
    changed.putAll(changes);
    return new HorizonInstance(model, new Options(changed));
  }

  public int intervals() {
    return intervals;
  }

  /** Whether the model or the job states them. */
  public boolean areIntervalsChosen() {
    return options.has(Horizon.INTERVALS);
  }

  /**
   * Whether more intervals would bring the answer nearer to that of continuous time. Data, and
   * controls that are whole or set, have dates of their own.
   */
  public boolean approximatesControls() {
    Box box = problem().space().box();
    return !model.hasData() && box.paths().size() < box.dimension() && box.integers().length == 0;
  }

  /**
   * The options for so many times the intervals. Unless the step may shrink, there is at most one
   * for each step, so there may be nothing to change.
   */
  public Map<String, String> moreIntervals(int factor, boolean mayShortenStep) {
    int divisor = mayShortenStep ? (intervals * factor - 1) / steps.mostIntervals() + 1 : 1;
    int more = Math.min(intervals * factor, steps.mostIntervals() * divisor);
    Map<String, String> changes = new HashMap<>();
    if (more > intervals) {
      changes.put(Horizon.INTERVALS.name(), Integer.toString(more));
    }
    if (divisor > 1) {
      changes.put(Horizon.TIME_STEP.name(), Numbers.exact(step() / divisor));
    }
    return changes;
  }

  /** The point nearest to a result of the same model on other steps and intervals. */
  public double[] following(Evaluation path) {
    Map<String, double[]> values = new HashMap<>();
    int last = periods() - 1;
    for (Decision decision : searched.decisions()) {
      double[] given = path.quantity(Rewrites.behind(decision.name())).values();
      double[] row =
          decision.role() == Role.CONTROL
              ? steps.held(
                  LongStream.rangeClosed(0, last)
                      .mapToDouble(date -> given[(int) (date * (given.length - 1) / last)])
                      .toArray())
              : given.clone();
      Arrays.setAll(row, n -> Math.max(decision.lower()[n], Math.min(decision.upper()[n], row[n])));
      values.put(decision.name(), row);
    }
    return searched.formulation().layout().point(values);
  }

  public Reduction reduction(Options options) {
    if (!(horizon.integrator() instanceof RungeKutta explicit)) {
      throw new InputException(
          Options.place(Integrator.OPTION),
          "a reduced system needs an explicit integrator",
          "Use rk4, or another method.");
    }
    return new Reduction(
        model.file(),
        statements,
        settings,
        options,
        state ->
            IntStream.range(0, explicit.order())
                .mapToObj(stage -> Stages.at(stage, state))
                .toList());
  }

  /** The version whose controls can change at every step, with the same arithmetic. */
  private DiscreteInstance stepwise() {
    return model.controls().isEmpty()
        ? searched
        : DiscreteInstance.of(model.file(), horizon.rewrite(steps.count() + 1), model.settings());
  }

  @Override
  public Problem problem() {
    return searched.problem();
  }

  @Override
  public boolean maximizes() {
    return searched.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return searched.objectiveName();
  }

  @Override
  public int periods() {
    return steps.dates().length;
  }

  @Override
  public List<Quantity> parameters() {
    return searched.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return stepwise().decisions().stream()
        .map(
            each ->
                new Decision(
                    each.name(),
                    each.role(),
                    each.description(),
                    steps.shown(each.lower()),
                    steps.shown(each.upper())))
        .toList();
  }

  @Override
  public List<String> coordinateNames() {
    return searched.coordinateNames().stream().map(Rewrites::behind).toList();
  }

  @Override
  public List<Option> options() {
    return Stream.concat(Horizon.OPTIONS.stream(), Stream.of(StandardErrors.OPTION)).toList();
  }

  @Override
  public Evaluation describe(double[] point) {
    return presented(searched.describe(point));
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    return presented(stepwise().evaluate(byStep(decisions)));
  }

  @Override
  public List<Finding> criteria(Map<String, double[]> decisions) {
    return problem().criteria().isEmpty() ? List.of() : stepwise().criteria(byStep(decisions));
  }

  @Override
  public List<String> doubts(double[] point) {
    return searched.doubts(point);
  }

  private Map<String, double[]> byStep(Map<String, double[]> decisions) {
    Map<String, double[]> byStep = new LinkedHashMap<>(decisions);
    if (periods() < instants()) {
      decisions().stream()
          .filter(each -> each.role() == Role.CONTROL && decisions.containsKey(each.name()))
          .forEach(
              control ->
                  byStep.put(
                      control.name(),
                      steps.held(Layout.fitted(control, Layout.valuesOf(control, decisions)))));
    }
    return byStep;
  }

  private Evaluation presented(Evaluation byStep) {
    Evaluation own = Rewrites.presented(byStep, model::isControl);
    return new Evaluation(
        own.objective(),
        own.violation(),
        own.quantities().stream()
            .map(
                each ->
                    new Quantity(
                        each.name(),
                        each.role(),
                        each.description(),
                        each.perPeriod(),
                        steps.shown(each.values())))
            .toList(),
        own.trouble());
  }

  @Override
  public List<Finding> findings(double[] point) {
    return searched.findings(point).stream()
        .map(
            finding ->
                finding instanceof AtBounds bound
                    ? new AtBounds(bound.atBounds().stream().map(Rewrites::behind).toList())
                    : finding)
        .toList();
  }

  @Override
  public List<String> warnings() {
    return searched.warnings().stream()
        .map(warning -> warning.replace(Rewrites.INPUT, ""))
        .toList();
  }

  @Override
  public long memory() {
    return searched.memory();
  }
}
