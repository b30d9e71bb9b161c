package dev.turnpike.model.kkt;

import java.util.Arrays;

/**
 * A symmetric matrix as LDL', in a given order and row by row along the elimination tree.
 *
 * <p>EJML has no indefinite sparse factorization. That of ojAlgo refuses a pivot that is small
 * beside the largest, and discounting and the barrier spread pivots over far more than 16 digits.
 */
final class SparseLdl {
  private static final int NONE = -1;

  private final int size;
  private final int[] order;

  /** The given entries, grouped by their row in the reordered lower triangle. */
  private final int[] entryStart;

  private final int[] entry;
  private final int[] entryColumn;

  /** The columns of each row of L, each after those that it depends on. */
  private final int[] patternStart;

  private final int[] pattern;

  /** L below its diagonal, by columns. */
  private final int[] columnStart;

  private final int[] rowOf;
  private final double[] lower;

  private final int[] filled;
  private final double[] inversePivots;
  private final double[] work;

  /** The matrix has an entry, and its mirror image, at each of these rows and columns. */
  SparseLdl(int[] rows, int[] columns, int[] order) {
    this.order = order;
    size = order.length;
    int[] place = new int[size];
    for (int k = 0; k < size; k++) {
      place[order[k]] = k;
    }
    entryStart = new int[size + 1];
    for (int e = 0; e < rows.length; e++) {
      entryStart[Math.max(place[rows[e]], place[columns[e]]) + 1]++;
    }
    accumulate(entryStart);
    entry = new int[rows.length];
    entryColumn = new int[rows.length];
    filled = Arrays.copyOf(entryStart, size);
    for (int e = 0; e < rows.length; e++) {
      int at = filled[Math.max(place[rows[e]], place[columns[e]])]++;
      entry[at] = e;
      entryColumn[at] = Math.min(place[rows[e]], place[columns[e]]);
    }
    patternStart = new int[size + 1];
    pattern = rowPatterns();
    columnStart = new int[size + 1];
    for (int j : pattern) {
      columnStart[j + 1]++;
    }
    accumulate(columnStart);
    rowOf = new int[pattern.length];
    lower = new double[pattern.length];
    inversePivots = new double[size];
    work = new double[size];
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** Row k of L has the columns on the tree's paths from its own entries up to k. */
  private int[] rowPatterns() {
    int[] parent = new int[size];
    int[] seenBy = new int[size];
    int[] all = new int[entry.length];
    int count = 0;
    for (int k = 0; k < size; k++) {
      parent[k] = NONE;
      seenBy[k] = k;
      all = count + k > all.length ? Arrays.copyOf(all, Math.addExact(count + k, count / 2)) : all;
      for (int at = entryStart[k]; at < entryStart[k + 1]; at++) {
        for (int j = entryColumn[at]; seenBy[j] != k; j = parent[j]) {
          seenBy[j] = k;
          all[count++] = j;
          parent[j] = parent[j] == NONE ? k : parent[j];
        }
      }
      Arrays.sort(all, patternStart[k], count);
      patternStart[k + 1] = count;
    }
    return Arrays.copyOf(all, count);
  }

  /** Returns the number of positive pivots, or -1 if one is 0 or not finite. */
  int factor(double[] values) {
    System.arraycopy(columnStart, 0, filled, 0, size);
    Arrays.fill(work, 0);
    int positive = 0;
    for (int k = 0; k < size; k++) {
      for (int at = entryStart[k]; at < entryStart[k + 1]; at++) {
        work[entryColumn[at]] += values[entry[at]];
      }
      double pivot = work[k];
      work[k] = 0;
      for (int p = patternStart[k]; p < patternStart[k + 1]; p++) {
        int j = pattern[p];
        double value = work[j];
        work[j] = 0;
        int end = filled[j]++;
        for (int at = columnStart[j]; at < end; at++) {
          work[rowOf[at]] -= lower[at] * value;
        }
        rowOf[end] = k;
        lower[end] = value * inversePivots[j];
        pivot -= lower[end] * value;
      }
      inversePivots[k] = 1 / pivot;
      if (!Double.isFinite(pivot) || !Double.isFinite(inversePivots[k])) {
        return NONE;
      }
      positive += pivot > 0 ? 1 : 0;
    }
    return positive;
  }

  /** Replaces a right-hand side by the solution. */
  void solve(double[] vector) {
    for (int k = 0; k < size; k++) {
      work[k] = vector[order[k]];
    }
    for (int j = 0; j < size; j++) {
      double value = work[j];
      for (int at = columnStart[j]; at < columnStart[j + 1]; at++) {
        work[rowOf[at]] -= lower[at] * value;
      }
    }
    for (int j = size - 1; j >= 0; j--) {
      double value = work[j] * inversePivots[j];
      for (int at = columnStart[j]; at < columnStart[j + 1]; at++) {
        value -= lower[at] * work[rowOf[at]];
      }
      work[j] = value;
      vector[order[j]] = value;
    }
  }
}
