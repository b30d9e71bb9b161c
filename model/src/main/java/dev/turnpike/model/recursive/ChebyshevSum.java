package dev.turnpike.model.recursive;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evaluates a sum of products of Chebyshev polynomials. Outside the cube each goes on by its Taylor
 * series of second order, since clamping would put a kink into the value.
 */
final class ChebyshevSum implements Basis.Reader {
  /** For each term, the axes on which its degree is above 0. */
  private final int[][] axesOf;

  private final int[][] degrees;

  /** By axis, order of derivative, degree and lane. */
  private final double[][][][] tables;

  private final double[][] factors;
  private final double[] product;
  private final double[] inside;

  /** {@code degrees} are by term, and then by axis. */
  ChebyshevSum(int[][] degrees, int lanes) {
    this.degrees = degrees;
    int axes = degrees[0].length;
    axesOf = new int[degrees.length][];
    int highest = 1;
    for (int term = 0; term < degrees.length; term++) {
      int[] own = degrees[term];
      axesOf[term] = IntStream.range(0, axes).filter(axis -> own[axis] > 0).toArray();
      for (int degree : own) {
        highest = Math.max(highest, degree);
      }
    }
    tables = new double[axes][3][highest + 1][lanes];
    factors = new double[axes][];
    product = new double[lanes];
    inside = new double[lanes];
  }

  @Override
  public void read(
      double[] coefficients, int from, double[][] points, int count, int[] moved, double[][] into) {
    int[] places = new int[tables.length];
    Arrays.setAll(places, axis -> Arrays.binarySearch(moved, axis));
    for (int axis = 0; axis < tables.length; axis++) {
      tabulate(tables[axis], points[axis], count, places[axis] >= 0);
    }
    for (int output = 0; output < Basis.outputs(moved.length); output++) {
      Arrays.fill(into[output], 0, count, 0);
    }
    for (int term = 0; term < degrees.length; term++) {
      int[] axes = axesOf[term];
      double coefficient = coefficients[from + term];
      add(term, -1, -1, coefficient, into[0], count);
      for (int f = 0; f < axes.length; f++) {
        int a = places[axes[f]];
        if (a >= 0) {
          add(term, f, -1, coefficient, into[1 + a], count);
          for (int g = 0; g <= f; g++) {
            if (places[axes[g]] >= 0) {
              add(
                  term,
                  f,
                  g,
                  coefficient,
                  into[Basis.curvature(moved.length, a, places[axes[g]])],
                  count);
            }
          }
        }
      }
    }
  }

  /**
   * Adds a term, differentiated in its factors {@code first} and {@code second}, or in none for -1.
   */
  private void add(int term, int first, int second, double coefficient, double[] sum, int count) {
    int[] axes = axesOf[term];
    for (int f = 0; f < axes.length; f++) {
      factors[f] =
          tables[axes[f]][(f == first ? 1 : 0) + (f == second ? 1 : 0)][degrees[term][axes[f]]];
    }
    double[] head = axes.length == 0 ? tables[0][0][0] : factors[0];
    for (int f = 1; f + 1 < axes.length; f++) {
      multiply(head, factors[f], product, count);
      head = product;
    }
    addProduct(
        coefficient,
        head,
        axes.length < 2 ? tables[0][0][0] : factors[axes.length - 1],
        sum,
        count);
  }

  private static void multiply(double[] x, double[] y, double[] into, int count) {
    for (int i = 0; i < count; i++) {
      into[i] = x[i] * y[i];
    }
  }

  private static void addProduct(double factor, double[] x, double[] y, double[] sum, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] += factor * x[i] * y[i];
    }
  }

  private void tabulate(double[][][] table, double[] points, int count, boolean derivatives) {
    boolean outside = false;
    for (int i = 0; i < count; i++) {
      inside[i] = points[i] > 1 ? 1 : points[i] < -1 ? -1 : points[i];
      outside |= inside[i] != points[i];
    }
    Arrays.fill(table[0][0], 1);
    System.arraycopy(inside, 0, table[0][1], 0, count);
    Arrays.fill(table[1][1], 1);
    for (int order = 0; order < (derivatives || outside ? 3 : 1); order++) {
      double[][] own = table[order];
      for (int n = 2; n < own.length; n++) {
        recur(
            2 * order, table[Math.max(0, order - 1)][n - 1], own[n - 1], own[n - 2], own[n], count);
      }
    }
    for (int i = 0; i < count && outside; i++) {
      double beyond = points[i] - inside[i];
      for (int n = 1; n < table[0].length && beyond != 0; n++) {
        table[0][n][i] += beyond * (table[1][n][i] + beyond * table[2][n][i] / 2);
        table[1][n][i] += beyond * table[2][n][i];
      }
    }
  }

  /** T(n) = 2x T(n - 1) - T(n - 2), or a derivative of that. */
  private void recur(
      double factor,
      double[] lowerOrder,
      double[] last,
      double[] beforeLast,
      double[] next,
      int count) {
    double[] x = inside;
    for (int i = 0; i < count; i++) {
      next[i] = factor * lowerOrder[i] + 2 * x[i] * last[i] - beforeLast[i];
    }
  }

  /**
   * The degrees, up to the highest on each axis, whose costs add up to no more than a budget. The
   * last axis varies fastest.
   */
  static int[][] terms(int axes, int highest, IntUnaryOperator cost, int budget) {
    if (axes == 0) {
      return new int[1][0];
    }
    return IntStream.rangeClosed(0, highest)
        .filter(degree -> cost.applyAsInt(degree) <= budget)
        .boxed()
        .flatMap(
            degree ->
                Stream.of(terms(axes - 1, highest, cost, budget - cost.applyAsInt(degree)))
                    .map(
                        rest ->
                            IntStream.concat(IntStream.of(degree), IntStream.of(rest)).toArray()))
        .toArray(int[][]::new);
  }

  /** Each polynomial up to a degree, at a point from -1 to 1. */
  static double[] polynomials(double x, int highest) {
    double[] values = new double[highest + 1];
    Arrays.setAll(values, n -> n == 0 ? 1 : n == 1 ? x : 2 * x * values[n - 1] - values[n - 2]);
    return values;
  }
}
