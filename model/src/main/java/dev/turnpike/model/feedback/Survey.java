package dev.turnpike.model.feedback;

/**
 * Extremes over the moves of a grid.
 *
 * @param reach the furthest, in node numbers, that a step's cell lies from its node
 * @param lowest the least value of paying one move's cost for ever; likewise {@code highest}
 * @param discount the largest factor over one step, and {@code leastDiscount} the smallest
 * @param targets the nodes in the target of a minimum time
 */
public record Survey(
    int reach, double lowest, double highest, double discount, double leastDiscount, int targets) {
  public static final Survey NONE =
      new Survey(
          0,
          Double.POSITIVE_INFINITY,
          Double.NEGATIVE_INFINITY,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          0);
  static final int LENGTH = 6;

  /** From the start of an array that {@link #numbers} filled. */
  public static Survey of(double[] numbers) {
    return new Survey(
        (int) numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], (int) numbers[5]);
  }

  public double[] numbers() {
    return new double[] {reach, lowest, highest, discount, leastDiscount, targets};
  }

  Survey with(Survey other) {
    return new Survey(
        Math.max(reach, other.reach),
        Math.min(lowest, other.lowest),
        Math.max(highest, other.highest),
        Math.max(discount, other.discount),
        Math.min(leastDiscount, other.leastDiscount),
        targets + other.targets);
  }

  Survey withMove(int distance, double cost, double factor) {
    return with(new Survey(distance, cost / (1 - factor), cost / (1 - factor), factor, factor, 0));
  }

  Survey withTarget() {
    return new Survey(reach, lowest, highest, discount, leastDiscount, targets + 1);
  }
}
