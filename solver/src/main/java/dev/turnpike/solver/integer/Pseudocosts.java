package dev.turnpike.solver.integer;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Chooses the integer to branch on, by what moving each has cost so far (Bénichou and others,
 * 1971).
 */
final class Pseudocosts implements Persistent {
  /** As a share of the mean, so that one side that costs nothing does not hide the other. */
  private static final double LEAST = 1e-3;

  /**
   * For each integer, down and then up: the sum of the costs for a unit, and how many were seen.
   */
  private double[] sums;

  private int[] counts;

  Pseudocosts(int integers) {
    sums = new double[2 * integers];
    counts = new int[2 * integers];
  }

  /**
   * Notes that moving an integer by so much, which is below 0 for down, raised the cost so much.
   */
  void note(int integer, double moved, double rise) {
    if (Double.isFinite(rise / moved)) {
      int side = 2 * integer + (moved < 0 ? 0 : 1);
      sums[side] += Math.max(0, rise) / Math.abs(moved);
      counts[side]++;
    }
  }

  /** Among the candidates, the one that promises most on both sides. */
  int choose(int[] candidates, double[] values) {
    double total = DoubleStream.of(sums).sum();
    double mean = total > 0 ? total / IntStream.of(counts).sum() : 1;
    IntToDoubleFunction unit =
        side -> counts[side] == 0 ? 1 : Math.max(LEAST, sums[side] / counts[side] / mean);
    IntToDoubleFunction promise =
        k -> {
          double fraction = values[k] - Math.floor(values[k]);
          return fraction
              * unit.applyAsDouble(2 * k)
              * (1 - fraction)
              * unit.applyAsDouble(2 * k + 1);
        };
    return IntStream.of(candidates)
        .reduce((a, b) -> promise.applyAsDouble(b) > promise.applyAsDouble(a) ? b : a)
        .orElseThrow();
  }

  @Override
  public void persist(Archive archive) {
    sums = archive.keep(sums);
    counts = archive.keep(counts);
  }
}
