package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One of the optimizations that make up a game or a front. {@link Batch.Within} asks about it.
 *
 * @param problem gives its space, and whether it is convex whatever is held
 * @param chosen the coordinates of the whole problem that it moves
 */
public record Subproblem(int number, Problem problem, int[] chosen) {
  public double[] chosenIn(double[] whole) {
    return IntStream.of(chosen).mapToDouble(i -> whole[i]).toArray();
  }

  /** The other coordinates, in order. */
  public double[] heldIn(double[] whole) {
    return IntStream.range(0, whole.length)
        .filter(i -> Arrays.binarySearch(chosen, i) < 0)
        .mapToDouble(i -> whole[i])
        .toArray();
  }

  /** The whole point with these values in place of its chosen ones. */
  public double[] placed(double[] own, double[] whole) {
    double[] point = whole.clone();
    for (int k = 0; k < chosen.length; k++) {
      point[chosen[k]] = own[k];
    }
    return point;
  }
}
