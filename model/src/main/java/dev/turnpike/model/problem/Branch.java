package dev.turnpike.model.problem;

/**
 * The smooth problem that Newton's method solves in place of the whole model.
 *
 * @param events the period in which each is made to fire
 * @param sides for each switch, -1 or 1 to keep to its lower or its upper side, or 0 to leave it to
 *     the model; empty to leave them all
 * @param lower with {@code upper}, the range within which each integer moves as a real; empty to
 *     keep the integers as they are at the start
 */
public record Branch(int[] events, int[] sides, double[] lower, double[] upper) {
  /** Of a model that has no events. */
  public static final Branch ONLY = of(new int[0]);

  public static Branch of(int[] events) {
    return new Branch(events, new int[0], new double[0], new double[0]);
  }

  public Branch withSides(int[] held) {
    return new Branch(events, held, lower, upper);
  }

  public Branch relaxed(double[] from, double[] to) {
    return new Branch(events, sides, from, to);
  }

  public boolean isRelaxed() {
    return lower.length > 0;
  }
}
