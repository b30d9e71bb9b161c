package dev.turnpike.model;

import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.text.Options;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A compiled model, with its parameters set. Safe for many threads. */
public final class Model {
  private final Instance instance;

  private Model(Instance instance) {
    this.instance = instance;
  }

  /**
   * Compiles a model.
   *
   * @param settings values that replace parameters or fix decisions
   * @throws InputException if the model or a setting is wrong
   */
  public static Model compile(ModelSource source, Map<String, Double> settings) {
    return compile(source, settings, Map.of());
  }

  /** The same, with a job's options, of which those for a continuous model's time grid count. */
  public static Model compile(
      ModelSource source, Map<String, Double> settings, Map<String, String> options) {
    return new Model(
        Frontend.compile(source, settings, new Options(options), Optional.empty(), Form.PATH)
            .instance());
  }

  public boolean maximizes() {
    return instance.maximizes();
  }

  /** The number of periods; 1 for a model that has none. */
  public int periods() {
    return instance.periods();
  }

  public List<Quantity> parameters() {
    return instance.parameters();
  }

  public List<Decision> decisions() {
    return instance.decisions();
  }

  /**
   * The model at given decisions.
   *
   * @param decisions the values of each. One value serves all periods of a control, and gives way
   *     to the bounds in those periods where they exclude it.
   * @throws InputException if a decision is missing, unknown or out of bounds
   */
  public Evaluation evaluate(Map<String, double[]> decisions) {
    return instance.evaluate(decisions);
  }
}
