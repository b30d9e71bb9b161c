package dev.turnpike.model.continuous;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.Reduction;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A continuous model up to a finite time. Its results give each control at every step. */
public final class HorizonInstance implements Instance {
  private static final int USUAL_INTERVALS = 100;

  private final ContinuousModel model;
  private final Options options;
  private final Horizon horizon;
  private final int intervals;
  private final List<Statement> statements;
  private final Map<String, Double> settings;
  private final DiscreteInstance searched;

  public HorizonInstance(ContinuousModel model, Options options) {
    this.model = model;
    horizon = new Horizon(model, options);
    this.options = options;
    intervals =
        options.whole(
            Horizon.INTERVALS, 1, horizon.steps(), Math.min(USUAL_INTERVALS, horizon.steps()));
    statements = horizon.rewrite(intervals);
    settings = new HashMap<>(model.settings());
    settings.keySet().removeIf(model::isControl);
    searched = DiscreteInstance.of(model.file(), statements, settings);
  }

  public double step() {
    return horizon.stepLength();
  }

  /** Whether the model or the job states the step. */
  public boolean isStepChosen() {
    return horizon.isStepChosen();
  }

  /** The integrator's error falls with this power of the step. */
  public int order() {
    return horizon.order();
  }

  /**
   * The same model and intervals at half the step. Throws {@link InputException} if it is too
   * large.
   */
  public HorizonInstance halved() {
    Map<String, String> finer = new HashMap<>(options.given());
    finer.put(Horizon.TIME_STEP.name(), Numbers.exact(step() / 2));
    finer.put(Horizon.INTERVALS.name(), Integer.toString(intervals));
    return new HorizonInstance(model, new Options(finer));
  }

  public Reduction reduction(Options options) {
    return new Reduction(model.file(), statements, settings, options, horizon::stagesOf);
  }

  /** The version whose controls can change at every step, with the same arithmetic. */
  private DiscreteInstance stepwise() {
    return model.controls().isEmpty()
        ? searched
        : DiscreteInstance.of(model.file(), horizon.rewrite(horizon.steps() + 1), model.settings());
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
    return searched.periods();
  }

  @Override
  public List<Quantity> parameters() {
    return searched.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return stepwise().decisions();
  }

  @Override
  public List<String> coordinateNames() {
    return searched.coordinateNames().stream().map(Transcription::behind).toList();
  }

  @Override
  public List<Option> options() {
    return Horizon.OPTIONS;
  }

  @Override
  public Evaluation describe(double[] point) {
    return Transcription.presented(searched.describe(point), model::isControl);
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    return Transcription.presented(stepwise().evaluate(decisions), model::isControl);
  }

  @Override
  public List<Finding> findings(double[] point) {
    return AtBounds.ifAny(
        searched.formulation().layout().atBounds(point).stream()
            .map(Transcription::behind)
            .toList());
  }

  @Override
  public List<String> warnings() {
    return searched.warnings().stream()
        .map(warning -> warning.replace(Transcription.INPUT, ""))
        .toList();
  }

  @Override
  public long memory() {
    return searched.memory();
  }
}
