package dev.turnpike.model.feedback;

import java.util.stream.IntStream;

/**
 * The linear equations of consecutive nodes under a fixed policy: a constant, and a coefficient for
 * each corner of a cell.
 */
final class PolicyEquations {
  private final int[] corners;
  private final int dimension;
  private final int first;
  private final double[] constants;
  private final int[] cells;
  private final double[] coefficients;
  private int size;

  PolicyEquations(Lattice lattice, int first, int capacity) {
    this.first = first;
    dimension = lattice.axes.length;
    corners =
        IntStream.range(0, 1 << dimension)
            .map(
                corner ->
                    IntStream.range(0, dimension)
                        .map(axis -> (corner >> axis & 1) * lattice.strides[axis])
                        .sum())
            .toArray();
    constants = new double[capacity];
    cells = new int[capacity];
    coefficients = new double[capacity * corners.length];
  }

  /** The next node has a known value. */
  void add(double value) {
    constants[size] = value;
    cells[size++] = -1;
  }

  void add(double cost, double discount, int cell, double[] shares, int at) {
    int row = size * corners.length;
    coefficients[row] = discount;
    for (int axis = 0; axis < dimension; axis++) {
      for (int corner = row; corner < row + (1 << axis); corner++) {
        coefficients[corner + (1 << axis)] = coefficients[corner] * shares[at + axis];
        coefficients[corner] *= 1 - shares[at + axis];
      }
    }
    constants[size] = cost;
    cells[size++] = cell;
  }

  private double worth(int k, double[] values, int shift) {
    if (cells[k] < 0) {
      return constants[k];
    }
    int cell = cells[k] + shift;
    int row = k * corners.length;
    return constants[k]
        + switch (dimension) {
          case 1 -> pair(values, cell, row, 0);
          case 2 -> four(values, cell, row, 0);
          case 3 -> four(values, cell, row, 0) + four(values, cell, row, 4);
          default ->
              (four(values, cell, row, 0) + four(values, cell, row, 4))
                  + (four(values, cell, row, 8) + four(values, cell, row, 12));
        };
  }

  private double four(double[] values, int cell, int row, int corner) {
    return pair(values, cell, row, corner) + pair(values, cell, row, corner + 2);
  }

  private double pair(double[] values, int cell, int row, int corner) {
    return coefficients[row + corner] * values[cell + corners[corner]]
        + coefficients[row + corner + 1] * values[cell + corners[corner + 1]];
  }

  /** One Jacobi pass. */
  void evaluate(double[] values, int shift, double[] out) {
    for (int k = 0; k < size; k++) {
      out[k] = worth(k, values, shift);
    }
  }

  /** Gauss-Seidel passes, forwards and backwards in turn. */
  void relax(double[] values, int shift, int passes, double[] out) {
    IntStream.range(0, size).forEach(this::solveForOwnValue);
    int own = first + shift;
    for (int pass = 0; pass < passes; pass += 2) {
      for (int k = 0; k < size; k++) {
        values[own + k] = worth(k, values, shift);
      }
      for (int k = size - 1; k >= 0; k--) {
        values[own + k] = worth(k, values, shift);
      }
    }
    System.arraycopy(values, own, out, 0, size);
  }

  /** A short step leaves most of the weight on the node itself, which would slow every pass. */
  private void solveForOwnValue(int k) {
    int row = k * corners.length;
    for (int corner = 0; corner < corners.length && cells[k] >= 0; corner++) {
      if (cells[k] + corners[corner] == first + k) {
        double gain = 1 / (1 - coefficients[row + corner]);
        coefficients[row + corner] = 0;
        constants[k] *= gain;
        for (int other = row; other < row + corners.length; other++) {
          coefficients[other] *= gain;
        }
        return;
      }
    }
  }
}
