package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The bounds of the free coordinates, each finite and with {@code lower < upper}.
 *
 * @param integers the coordinates that take whole numbers, in rising order
 * @param guess the model's own guess, or the middle where it gives none
 * @param guessed whether the model gives any guess
 * @param decision for each coordinate, the number of the variable or control that it belongs to
 */
public record Box(
    double[] lower,
    double[] upper,
    int[] integers,
    double[] guess,
    boolean guessed,
    int[] decision) {
  /** A box in which each coordinate is a decision of its own. */
  public Box(double[] lower, double[] upper, int[] integers, double[] guess, boolean guessed) {
    this(lower, upper, integers, guess, guessed, IntStream.range(0, lower.length).toArray());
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

  public double clamp(int i, double value) {
    return Math.max(lower[i], Math.min(upper[i], value));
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
          point[i] - lower[i] <= near
              ? lower[i]
              : upper[i] - point[i] <= near ? upper[i] : point[i];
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
        IntStream.of(kept).map(i -> decision[i]).toArray());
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
