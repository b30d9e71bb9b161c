package dev.turnpike.model.feedback;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A list of single steps, each with its control, the cell that it leads to, its place there, its
 * cost and its discount factor.
 */
final class Moves {
  int size;
  int[] controls = {};
  int[] cells = {};
  double[] weights = {};
  double[] costs = {};

  /** After {@link #trim}, just one if all are the same. */
  private double[] discounts = {};

  private final int dimension;

  Moves(int dimension) {
    this.dimension = dimension;
  }

  double discount(int move) {
    return discounts[discounts.length == 1 ? 0 : move];
  }

  /**
   * Adds a move, and drops any that it makes useless among those of its point, which start at
   * {@code first}.
   */
  void add(int first, int control, int cell, double[] shares, double cost, double discount) {
    while (size - first >= 2
        && cell >= 0
        && cells[size - 1] == cell
        && cells[size - 2] == cell
        && discounts[size - 1] == discount
        && discounts[size - 2] == discount
        && isLastBetween(shares, cost)) {
      size--;
    }
    if (size == costs.length) {
      resize(Math.max(64, 2 * size));
    }
    controls[size] = control;
    cells[size] = cell;
    System.arraycopy(shares, 0, weights, size * dimension, dimension);
    costs[size] = cost;
    discounts[size++] = discount;
  }

  /**
   * Along one axis of a cell the interpolation is a straight line. So a move that lies between two
   * others on it, and costs no less than their chord, can never beat both.
   */
  private boolean isLastBetween(double[] shares, double cost) {
    double share = Double.NaN;
    for (int axis = 0; axis < dimension; axis++) {
      double before = weights[(size - 2) * dimension + axis];
      double last = weights[(size - 1) * dimension + axis];
      if (before != last || last != shares[axis]) {
        if (!Double.isNaN(share)) {
          return false;
        }
        share = (last - before) / (shares[axis] - before);
      }
    }
    return share >= 0
        && share <= 1
        && costs[size - 1] >= costs[size - 2] + share * (cost - costs[size - 2]);
  }

  /** Call this once all are added. */
  void trim() {
    resize(size);
    discounts =
        size > 0 && DoubleStream.of(discounts).allMatch(each -> each == discounts[0])
            ? Arrays.copyOf(discounts, 1)
            : discounts;
  }

  private void resize(int capacity) {
    controls = Arrays.copyOf(controls, capacity);
    cells = Arrays.copyOf(cells, capacity);
    weights = Arrays.copyOf(weights, capacity * dimension);
    costs = Arrays.copyOf(costs, capacity);
    discounts = Arrays.copyOf(discounts, capacity);
  }
}
