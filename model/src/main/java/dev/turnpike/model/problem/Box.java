package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The box in which the free coordinates are searched, each finite and with {@code lower < upper}.
 *
 * @param integers the coordinates that take whole numbers, in rising order
 * @param guess the model's own guess, or the middle where it gives none
 * @param guessed whether the model gives any guess
 * @param decision for each coordinate, the number of the variable or control that it belongs to
 * @param least the model's lower bounds: those of the box, or infinite where it is open, so that a
 *     search may leave it on that side
 * @param most likewise the upper bounds
 */
public record Box(
    double[] lower,
    double[] upper,
    int[] integers,
    double[] guess,
    boolean guessed,
    int[] decision,
    double[] least,
    double[] most) {

  /** A box that is closed on all sides. */
  public Box(
      double[] lower,
      double[] upper,
      int[] integers,
      double[] guess,
      boolean guessed,
      int[] decision) {
    this(lower, upper, integers, guess, guessed, decision, lower, upper);
  }

  /** A closed box in which each coordinate is a decision of its own. */
  public Box(double[] lower, double[] upper, int[] integers, double[] guess, boolean guessed) {
    this(lower, upper, integers, guess, guessed, IntStream.range(0, lower.length).toArray());
  }

  public boolean isOpen(int i) {
    return least[i] < lower[i] || most[i] > upper[i];
  }

  public boolean isOpen() {
    return IntStream.range(0, dimension()).anyMatch(this::isOpen);
  }

  public boolean hasOpenIntegers() {
    return IntStream.of(integers).anyMatch(this::isOpen);
  }

  /** The box with each open side so many times as far from the guess. */
  public Box widened(double factor) {
    double[] from = lower.clone();
    double[] to = upper.clone();
    Arrays.setAll(
        from,
        i ->
            least[i] < lower[i] ? rounded(i, guess[i] - factor * (guess[i] - lower[i])) : lower[i]);
    Arrays.setAll(
        to,
        i -> most[i] > upper[i] ? rounded(i, guess[i] + factor * (upper[i] - guess[i])) : upper[i]);
    return new Box(from, to, integers, guess, guessed, decision, least, most);
  }

  /**
   * The share of the way from the guess to an open side that a value has gone; 0 towards a bound.
   */
  public double outwards(int i, double value) {
    double side = value > guess[i] ? upper[i] : lower[i];
    return side == most[i] || side == least[i] ? 0 : (value - guess[i]) / (side - guess[i]);
  }

  /** The coordinates of each decision: one for a variable, and a path in order for a control. */
  public List<int[]> paths() {
    Map<Integer, IntStream.Builder> paths = new LinkedHashMap<>();
    for (int i = 0; i < decision.length; i++) {
      paths.computeIfAbsent(decision[i], key -> IntStream.builder()).add(i);
    }
    return paths.values().stream().map(path -> path.build().toArray()).toList();
  }

  public int dimension() {
    return lower.length;
  }

  public double width(int i) {
    return upper[i] - lower[i];
  }

  /** The nearest value within the model's bounds. */
  public double clamp(int i, double value) {
    return Math.max(least[i], Math.min(most[i], value));
  }

  /** The value a share of the way up a coordinate, giving each whole number an equal share. */
  public double at(int i, double share) {
    return clamp(
        i,
        isInteger(i) ? Math.floor(lower[i] + share * (width(i) + 1)) : lower[i] + share * width(i));
  }

  /** The point with every coordinate at this share of its range. */
  public double[] level(double share) {
    return IntStream.range(0, dimension()).mapToDouble(i -> at(i, share)).toArray();
  }

  /** The point with each real coordinate on a bound that is within this share of its range. */
  public double[] snapped(double[] point, double share) {
    double[] snapped = point.clone();
    for (int i : reals()) {
      double near = share * width(i);
      snapped[i] =
          point[i] - least[i] <= near ? least[i] : most[i] - point[i] <= near ? most[i] : point[i];
    }
    return snapped;
  }

  /** The box of some of the coordinates. */
  public Box select(int[] kept) {
    UnaryOperator<double[]> pick =
        values -> IntStream.of(kept).mapToDouble(i -> values[i]).toArray();
    int[] whole = IntStream.range(0, kept.length).filter(i -> isInteger(kept[i])).toArray();
    return new Box(
        pick.apply(lower),
        pick.apply(upper),
        whole,
        pick.apply(guess),
        guessed,
        IntStream.of(kept).map(i -> decision[i]).toArray(),
        pick.apply(least),
        pick.apply(most));
  }

  /** The value, or for an integer the nearest whole number. */
  public double rounded(int i, double value) {
    return isInteger(i) ? Math.rint(value) + 0.0 : value;
  }

  public boolean isInteger(int i) {
    return Arrays.binarySearch(integers, i) >= 0;
  }

  /** The coordinates that are not integers. */
  public int[] reals() {
    return IntStream.range(0, dimension()).filter(i -> !isInteger(i)).toArray();
  }
}
