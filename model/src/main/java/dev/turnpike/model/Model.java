package dev.turnpike.model;

import dev.turnpike.model.instance.Instance;
import java.util.List;
import java.util.Map;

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
    return new Model(Instance.of(source, settings));
  }

  public boolean maximizes() {
    return instance.formulation().maximizes();
  }

  /** The number of periods; 1 for a model that has none. */
  public int periods() {
    return instance.formulation().periods();
  }

  public List<Quantity> parameters() {
    return instance.formulation().parameters();
  }

  public List<Decision> decisions() {
    return instance.formulation().layout().decisions();
  }

  /**
   * The model at given decisions.
   *
   * @param decisions the values of each. One value serves all periods of a control, and gives way
   *     to the bounds in those periods where they exclude it.
   * @throws InputException if a decision is missing, unknown or out of bounds
   */
  public Evaluation evaluate(Map<String, double[]> decisions) {
    if (instance.formulation().program().isPresent()) {
      throw new InputException(
          "model",
          "the objective is an external program, which the library does not start",
          "Use the command 'turnpike eval'.");
    }
    return instance.describe(instance.formulation().layout().point(decisions));
  }
}
