package dev.turnpike.model.graph;

/**
 * Where a decision's values come from: one entry, or one for each period.
 *
 * @param slots positions in the candidate, or {@link #FIXED} where the bounds leave no choice
 * @param fixed the values where they do not
 */
public record Binding(int[] slots, double[] fixed) {
  public static final int FIXED = -1;

  public int slot(int period) {
    return slots[slots.length == 1 ? 0 : period];
  }

  public double value(double[] point, int period) {
    int entry = slots.length == 1 ? 0 : period;
    return slots[entry] == FIXED ? fixed[entry] : point[slots[entry]];
  }
}
