package dev.turnpike.model.feedback;

import dev.turnpike.model.Decision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Evenly spaced points in a box, ends included, numbered with the last axis changing fastest. */
final class Lattice {
  /** A point counts as inside if it is within this many cells of the box. */
  private static final double SLACK = 1e-9;

  final double[][] axes;
  final int[] strides;
  final int size;
  private final double[] spacings;

  Lattice(List<Decision> ranges, int[] counts) {
    axes = new double[counts.length][];
    strides = new int[counts.length];
    spacings = new double[counts.length];
    int stride = 1;
    for (int axis = counts.length - 1; axis >= 0; axis--) {
      double lower = ranges.get(axis).lower()[0];
      double upper = ranges.get(axis).upper()[0];
      int cells = counts[axis] - 1;
      // This form puts a node exactly on 0 in a symmetric box.
      axes[axis] =
          IntStream.rangeClosed(0, cells)
              .mapToDouble(
                  i ->
                      i == 0
                          ? lower
                          : i == cells ? upper : (lower * (cells - i) + upper * i) / cells)
              .toArray();
      spacings[axis] = (upper - lower) / cells;
      strides[axis] = stride;
      stride *= counts[axis];
    }
    size = stride;
  }

  double spacing(int axis) {
    return spacings[axis];
  }

  double[] point(int node) {
    double[] point = new double[axes.length];
    Arrays.setAll(point, axis -> axes[axis][node / strides[axis] % axes[axis].length]);
    return point;
  }

  boolean isOnFace(int node) {
    return IntStream.range(0, axes.length)
        .anyMatch(axis -> node / strides[axis] % axes[axis].length % (axes[axis].length - 1) == 0);
  }

  double[] nearest(double[] point) {
    return IntStream.range(0, axes.length)
        .mapToDouble(
            axis ->
                axes[axis][
                    (int)
                        Math.max(
                            0,
                            Math.min(
                                axes[axis].length - 1,
                                Math.round((point[axis] - axes[axis][0]) / spacings[axis])))])
        .toArray();
  }

  /**
   * The first node of the cell around a point, or -1 outside the box. Its shares of the way across
   * go to {@code weights}, from {@code at} on.
   */
  int locate(double[] point, double[] weights, int at) {
    int corner = 0;
    for (int axis = 0; axis < axes.length; axis++) {
      int cells = axes[axis].length - 1;
      double place = (point[axis] - axes[axis][0]) / spacings[axis];
      if (!(place >= -SLACK && place <= cells + SLACK)) {
        return -1;
      }
      int cell = Math.min((int) place, cells - 1);
      weights[at + axis] = Math.max(0, Math.min(1, place - cell));
      corner += cell * strides[axis];
    }
    return corner;
  }

  /** Multilinear interpolation in the cell whose first value is at {@code corner}. */
  double interpolate(double[] values, int corner, double[] weights, int at) {
    return switch (strides.length) {
      case 1 -> between(values[corner], values[corner + 1], weights[at]);
      case 2 -> square(values, corner, strides[0], weights, at);
      case 3 -> cube(values, corner, 0, weights, at);
      default ->
          between(
              cube(values, corner, 1, weights, at + 1),
              cube(values, corner + strides[0], 1, weights, at + 1),
              weights[at]);
    };
  }

  private double cube(double[] values, int corner, int axis, double[] weights, int at) {
    return between(
        square(values, corner, strides[axis + 1], weights, at + 1),
        square(values, corner + strides[axis], strides[axis + 1], weights, at + 1),
        weights[at]);
  }

  private static double square(double[] values, int corner, int stride, double[] weights, int at) {
    return between(
        between(values[corner], values[corner + 1], weights[at + 1]),
        between(values[corner + stride], values[corner + stride + 1], weights[at + 1]),
        weights[at]);
  }

  private static double between(double from, double to, double share) {
    return from + share * (to - from);
  }
}
