package dev.turnpike.model.staged;

import java.util.Arrays;

/** A {@link StageFunction} in each of the stages where it applies, which are its lanes. */
final class Placement {
  static final int NONE = -1;

  final StageFunction function;
  final int lanes;
  final int[] world;

  /**
   * For each leaf, the unknown or else the number in each lane. What a branch gives has neither.
   */
  final int[][] unknown;

  final double[][] known;

  /** In each lane, the first row of its dynamics or {@link #NONE}, and the first of its others. */
  final int[] firstDynamics;

  final int[] firstRow;

  /** In each lane, its first entry of the Hessian. */
  final int[] firstEntry;

  /** For each entry of the function's Hessian, whether all lanes add up in one place. */
  final boolean[] pooled;

  /** The first of those places. */
  int firstPooled;

  /** The lanes are so many stages apart, from the first. */
  Placement(StageFunction function, Unknowns unknowns, Scenarios scenarios, int first, int apart) {
    this.function = function;
    lanes = (unknowns.stages - first + apart - 1) / apart;
    world = new int[lanes];
    Arrays.setAll(world, lane -> (first + lane * apart) / unknowns.periods);
    unknown = new int[function.leaves.size()][0];
    known = new double[function.leaves.size()][0];
    for (int k = 0; k < unknown.length; k++) {
      Leaf leaf = function.leaves.get(k);
      if (leaf instanceof Leaf.Unknown free) {
        unknown[k] = new int[lanes];
        Arrays.setAll(unknown[k], lane -> unknowns.of(free, first + lane * apart));
      } else if (leaf instanceof Leaf.Series series && lanes == unknowns.periods && apart == 1) {
        known[k] = series.values();
      } else if (leaf instanceof Leaf.Series
          || leaf instanceof Leaf.Parameter
          || leaf instanceof Leaf.Probability) {
        known[k] = new double[lanes];
        Arrays.setAll(
            known[k],
            lane ->
                leaf instanceof Leaf.Series series
                    ? series.values()[(first + lane * apart) % unknowns.periods]
                    : leaf instanceof Leaf.Parameter parameter
                        ? parameter
                            .binding()
                            .value(
                                scenarios.templates()[world[lane]],
                                (first + lane * apart) % unknowns.periods)
                        : scenarios.probabilities()[world[lane]]);
      }
    }
    firstDynamics = new int[lanes];
    Arrays.fill(firstDynamics, NONE);
    firstRow = new int[lanes];
    firstEntry = new int[lanes];
    pooled = new boolean[function.hessian.length];
    for (int e = 0; e < pooled.length; e++) {
      pooled[e] =
          lanes > 1
              && unknowns.isGlobal(function.leaves.get(function.hessian[e][0]))
              && unknowns.isGlobal(function.leaves.get(function.hessian[e][1]));
    }
  }

  /** The program's row that a row of the function is in a lane, or {@link #NONE}. */
  int row(int row, int lane) {
    return row >= function.dynamics
        ? firstRow[lane] + row - function.dynamics
        : firstDynamics[lane] == NONE ? NONE : firstDynamics[lane] + row;
  }
}
