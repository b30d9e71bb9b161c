package dev.turnpike.model;

/**
 * Something to choose, with its bounds: one pair for each period of a control, or else just one.
 */
public record Decision(String name, Role role, String description, double[] lower, double[] upper) {
  public int size() {
    return lower.length;
  }
}
