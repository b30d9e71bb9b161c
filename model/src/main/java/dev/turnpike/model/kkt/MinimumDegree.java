package dev.turnpike.model.kkt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.TreeSet;

/**
 * An order of elimination that keeps a factor sparse: always the vertex with the fewest neighbours,
 * as estimated by Amestoy, Davis and Duff (1996). An eliminated vertex becomes an element, which
 * stands for the clique of its neighbours.
 */
final class MinimumDegree {
  /** A vertex with this many times the root of their number as neighbours is put last at once. */
  private static final double DENSE = 10;

  private static final int[] NO_VERTICES = {};

  /** For a vertex, its neighbours and the elements that hold it. For an element, its vertices. */
  private final int[][] adjacent;

  private final boolean[] isElement;
  private final boolean[] isGone;
  private final int[] degree;
  private final int[] markedBy;
  private final int[] countedBy;
  private final int[] outside;
  private final int[] buffer;
  private final TreeSet<Long> queue = new TreeSet<>();

  private MinimumDegree(int size, int[] rows, int[] columns) {
    degree = new int[size];
    for (int e = 0; e < rows.length; e++) {
      degree[rows[e]] += rows[e] == columns[e] ? 0 : 1;
      degree[columns[e]] += rows[e] == columns[e] ? 0 : 1;
    }
    adjacent = new int[size][];
    Arrays.setAll(adjacent, v -> new int[degree[v]]);
    for (int e = 0; e < rows.length; e++) {
      if (rows[e] != columns[e]) {
        adjacent[rows[e]][--degree[rows[e]]] = columns[e];
        adjacent[columns[e]][--degree[columns[e]]] = rows[e];
      }
    }
    isElement = new boolean[size];
    isGone = new boolean[size];
    markedBy = new int[size];
    countedBy = new int[size];
    Arrays.fill(markedBy, -1);
    Arrays.fill(countedBy, -1);
    outside = new int[size];
    buffer = new int[size];
  }

  /** The vertices of a graph with these edges. The early ones, no two adjacent, come first. */
  static int[] order(int size, int[] rows, int[] columns, BitSet early) {
    return new MinimumDegree(size, rows, columns).order(early);
  }

  private int[] order(BitSet early) {
    int size = adjacent.length;
    int[] order = new int[size];
    int next = 0;
    int last = size;
    for (int v = size - 1; v >= 0; v--) {
      if (!early.get(v) && adjacent[v].length > DENSE * Math.sqrt(size)) {
        isGone[v] = true;
        order[--last] = v;
      }
    }
    for (int v = early.nextSetBit(0); v >= 0; v = early.nextSetBit(v + 1)) {
      adjacent[v] = clique(v);
      isElement[v] = true;
      order[next++] = v;
    }
    for (int v = 0; v < size; v++) {
      if (!isGone[v] && !isElement[v]) {
        for (int other : adjacent[v]) {
          degree[v] += isElement[other] ? adjacent[other].length - 1 : 1;
        }
        queue.add(key(v));
      }
    }
    while (next < last) {
      int pivot = queue.first().intValue();
      queue.remove(key(pivot));
      order[next++] = pivot;
      eliminate(pivot);
    }
    return order;
  }

  private long key(int vertex) {
    return (long) degree[vertex] << Integer.SIZE | vertex;
  }

  /** A vertex's neighbours, direct or through elements. Those elements are absorbed. */
  private int[] clique(int pivot) {
    int count = 0;
    markedBy[pivot] = pivot;
    for (int other : adjacent[pivot]) {
      if (isGone[other]) {
        continue;
      }
      for (int v : isElement[other] ? adjacent[other] : new int[] {other}) {
        if (markedBy[v] != pivot) {
          markedBy[v] = pivot;
          buffer[count++] = v;
        }
      }
      if (isElement[other]) {
        isGone[other] = true;
        adjacent[other] = NO_VERTICES;
      }
    }
    return Arrays.copyOf(buffer, count);
  }

  private void eliminate(int pivot) {
    int[] clique = clique(pivot);
    adjacent[pivot] = clique;
    isElement[pivot] = true;
    for (int v : clique) {
      for (int element : adjacent[v]) {
        if (isElement[element] && element != pivot) {
          outside[element] =
              (countedBy[element] == pivot ? outside[element] : adjacent[element].length) - 1;
          countedBy[element] = pivot;
        }
      }
    }
    for (int v : clique) {
      int kept = 0;
      long estimate = clique.length - 1L;
      int[] list = adjacent[v];
      for (int other : list) {
        if (!isGone[other] && markedBy[other] != pivot) {
          list[kept++] = other;
          estimate += isElement[other] ? Math.max(0, outside[other]) : 1;
        }
      }
      // The pivot, or an element that it absorbed, was in the list, so there is room.
      list[kept++] = pivot;
      adjacent[v] = kept == list.length ? list : Arrays.copyOf(list, kept);
      queue.remove(key(v));
      degree[v] = (int) Math.min(estimate, adjacent.length);
      queue.add(key(v));
    }
  }
}
