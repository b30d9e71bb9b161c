package dev.turnpike.model;

/**
 * A named number or path.
 *
 * @param values one for each period if {@code perPeriod}, and otherwise just one
 */
public record Quantity(
    String name, Role role, String description, boolean perPeriod, double[] values) {
  /** The first or only value. */
  public double value() {
    return values[0];
  }
}
