package dev.turnpike.model.kkt;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The product A'PA for all stages whose dynamics A have one pattern, as two lists of terms. One
 * long loop over them costs much less than many loops over a few states each.
 */
final class Congruence {
  private final Sparsity sparsity;
  private final Stages stages;

  /** The stage that it was made from. */
  private final int model;

  /**
   * For each column of A, its rows that are not 0, and where among the dynamics' entries those are.
   */
  private final int[][] rows;

  private final int[][] entries;
  private final int stride;

  /** PA, by row. */
  private final double[] product;

  Congruence(Sparsity sparsity, int stage) {
    this.sparsity = sparsity;
    stages = sparsity.stages();
    model = stage;
    stride = stages.width(stage);
    int width = parentWidth(stage);
    List<IntStream.Builder> byRow = Stream.generate(IntStream::builder).limit(width + 1L).toList();
    List<IntStream.Builder> byEntry =
        Stream.generate(IntStream::builder).limit(width + 1L).toList();
    for (int i = 0; i < stages.states(); i++) {
      for (int at = start(stage, i); at < start(stage, i + 1) - 1; at++) {
        byRow.get(column(stage, at)).add(i);
        byEntry.get(column(stage, at)).add(at - start(stage, 0));
      }
    }
    rows = byRow.stream().limit(width).map(each -> each.build().toArray()).toArray(int[][]::new);
    entries =
        byEntry.stream().limit(width).map(each -> each.build().toArray()).toArray(int[][]::new);
    product = new double[stages.states() * width];
  }

  private int start(int stage, int state) {
    return sparsity.rowStart()[stages.firstRow()[stage] + state];
  }

  private int parentWidth(int stage) {
    return stages.parent()[stage] == Stages.NONE ? 0 : stages.width(stages.parent()[stage]);
  }

  /** An entry's place among the parent's unknowns, or their number if it is none of those. */
  private int column(int stage, int entry) {
    int parent = stages.parent()[stage];
    return parent == Stages.NONE
        ? 0
        : Math.min(stages.width(parent), sparsity.column()[entry] - stages.firstUnknown()[parent]);
  }

  boolean suits(int stage) {
    boolean same =
        stages.width(stage) == stages.width(model) && parentWidth(stage) == parentWidth(model);
    int offset = start(stage, 0) - start(model, 0);
    for (int i = 1; i <= stages.states() && same; i++) {
      same = start(stage, i) - start(model, i) == offset;
    }
    for (int at = start(model, 0); at < start(model, stages.states()) && same; at++) {
      same = column(stage, at + offset) == column(model, at);
    }
    return same;
  }

  /** Adds to the lower triangle of the block at {@code to}. P is in the block at {@code from}. */
  void add(double[] jacobian, int firstEntry, double[] blocks, int from, int to) {
    Arrays.fill(product, 0);
    int width = rows.length;
    for (int c = 0; c < width; c++) {
      addRows(c, jacobian, firstEntry, blocks, from, stride, product, c, width, stages.states());
    }
    for (int c = 0; c < width; c++) {
      addRows(c, jacobian, firstEntry, product, 0, width, blocks, to + c * width, 1, c + 1);
    }
  }

  /**
   * Adds the first so many numbers of a matrix's rows, each times its entry in a column of A. Four
   * sums at a time stay in registers.
   */
  private void addRows(
      int column,
      double[] jacobian,
      int firstEntry,
      double[] matrix,
      int from,
      int rowLength,
      double[] sums,
      int to,
      int apart,
      int count) {
    int[] own = rows[column];
    int[] places = entries[column];
    int j = 0;
    for (; j + 3 < count; j += 4, to += 4 * apart) {
      double first = sums[to];
      double second = sums[to + apart];
      double third = sums[to + 2 * apart];
      double fourth = sums[to + 3 * apart];
      for (int k = 0; k < own.length; k++) {
        double a = jacobian[firstEntry + places[k]];
        int at = from + own[k] * rowLength + j;
        first += a * matrix[at];
        second += a * matrix[at + 1];
        third += a * matrix[at + 2];
        fourth += a * matrix[at + 3];
      }
      sums[to] = first;
      sums[to + apart] = second;
      sums[to + 2 * apart] = third;
      sums[to + 3 * apart] = fourth;
    }
    for (; j < count; j++, to += apart) {
      double sum = sums[to];
      for (int k = 0; k < own.length; k++) {
        sum += jacobian[firstEntry + places[k]] * matrix[from + own[k] * rowLength + j];
      }
      sums[to] = sum;
    }
  }
}
