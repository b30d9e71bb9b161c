package dev.turnpike.model.problem;

/** A player's payoff, or one of several objectives. */
public record Criterion(String name, boolean maximizes) {
  /** A cost as a value in the model's own sign, or the reverse. */
  public double signed(double value) {
    return maximizes ? 0 - value : value;
  }
}
