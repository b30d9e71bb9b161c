package dev.turnpike.model.recursive;

import java.io.Reader;
import java.util.stream.IntStream;

/**
 * A quadratic spline on even nodes. Outside the cube it is constant along the axes that the
 * controls move, and straight along the others. A node's slope is the mean of its secants. On one
 * axis it is Schumaker's, which keeps the values' concavity. On two, each cell's parabolas meet in
 * its middle, so that it can be taken axis by axis.
 *
 * <p>Its coefficients are the values, with one more beyond each end that continues the parabola
 * there.
 */
final class Spline implements Basis {
  /** A point this far outside is on the side, but for rounding. */
  private static final double SIDE = 1e-12;

  private static final int WORK_PER_AXIS = 60;

  private final int axes;
  private final int cells;

  private final boolean[] clamped;

  Spline(int axes, int cells, int[] moved) {
    this.axes = axes;
    clamped = new boolean[axes];
    IntStream.of(moved).forEach(axis -> clamped[axis] = true);
    this.cells = cells;
  }

  @Override
  public double[][] nodes() {
    double[][] nodes = new double[size()][axes];
    for (int node = 0; node < nodes.length; node++) {
      nodes[node][0] = 2.0 * (axes == 1 ? node : node / (cells + 1)) / cells - 1;
      nodes[node][axes - 1] = 2.0 * (node % (cells + 1)) / cells - 1;
    }
    return nodes;
  }

  @Override
  public int size() {
    return axes == 1 ? cells + 1 : (cells + 1) * (cells + 1);
  }

  @Override
  public int work() {
    return WORK_PER_AXIS * axes * axes;
  }

  @Override
  public double[] fit(double[] values) {
    int width = cells + 3;
    double[] padded = new double[axes == 1 ? width : width * width];
    for (int row = 0; row < values.length / (cells + 1); row++) {
      int start = axes == 1 ? 0 : (row + 1) * width;
      System.arraycopy(values, row * (cells + 1), padded, start + 1, cells + 1);
      pad(padded, start, 1);
    }
    for (int column = 0; column < width && axes == 2; column++) {
      pad(padded, column, width);
    }
    return padded;
  }

  private void pad(double[] line, int start, int stride) {
    int end = start + (cells + 2) * stride;
    line[start] = 3 * (line[start + stride] - line[start + 2 * stride]) + line[start + 3 * stride];
    line[end] = 3 * (line[end - stride] - line[end - 2 * stride]) + line[end - 3 * stride];
  }

  @Override
  public Reader reader(int lanes) {
    double[] own = new double[3];
    double[][] rows = new double[3][4];
    return (coefficients, from, points, count, moved, into) -> {
      for (int lane = 0; lane < count; lane++) {
        if (axes == 1) {
          along(coefficients, from + cell(points[0][lane]), points[0][lane], 0, own);
          for (int order = 0; order < Basis.outputs(moved.length); order++) {
            into[order][lane] = own[order];
          }
        } else {
          onPlane(coefficients, from, points, lane, moved, into, own, rows);
        }
      }
    };
  }

  private void onPlane(
      double[] coefficients,
      int from,
      double[][] points,
      int lane,
      int[] moved,
      double[][] into,
      double[] own,
      double[][] rows) {
    double x = points[0][lane];
    double y = points[1][lane];
    for (int row = 0; row < 4; row++) {
      along(coefficients, from + (cell(x) + row) * (cells + 3) + cell(y), y, 1, own);
      for (int order = 0; order < 3; order++) {
        rows[order][row] = own[order];
      }
    }
    int count = moved.length;
    boolean inX = count > 0 && moved[0] == 0;
    along(rows[0], 0, x, 0, own);
    into[0][lane] = own[0];
    if (inX) {
      into[1][lane] = own[1];
      into[Basis.curvature(count, 0, 0)][lane] = own[2];
    }
    if (count > 0 && moved[count - 1] == 1) {
      along(rows[1], 0, x, 0, own);
      into[count][lane] = own[0];
      into[Basis.curvature(count, count - 1, 0)][lane] = own[1];
      along(rows[2], 0, x, 0, own);
      into[Basis.curvature(count, count - 1, count - 1)][lane] = own[0];
    }
  }

  private int cell(double x) {
    return Math.max(0, Math.min(cells - 1, (int) ((x + 1) * cells / 2)));
  }

  /** The value, slope and curvature at x, from the four values about its cell. */
  private void along(double[] values, int at, double x, int axis, double[] into) {
    double share = (x < -1 ? 0 : x > 1 ? cells : (x + 1) * cells / 2) - cell(x);
    double secant = values[at + 2] - values[at + 1];
    double first = (values[at + 2] - values[at]) / 2;
    double last = (values[at + 3] - values[at + 1]) / 2;
    double knot =
        axes == 1 && (first - secant) * (last - secant) < 0
            ? (last - secant) / (last - first)
            : 0.5;
    double atKnot = 2 * secant - knot * first - (1 - knot) * last;
    boolean left = share < knot || knot == 1;
    double offset = left ? share : share - 1;
    double slope = left ? first : last;
    double curvature = left ? (atKnot - first) / knot : (last - atKnot) / (1 - knot);
    double beyond = Math.abs(x) <= 1 + SIDE ? 0 : (x - Math.signum(x)) * cells / 2;
    double slopeHere = beyond != 0 && clamped[axis] ? 0 : slope + offset * curvature;
    into[0] =
        values[at + (left ? 1 : 2)]
            + offset * (slope + offset * curvature / 2)
            + beyond * slopeHere;
    into[1] = slopeHere * cells / 2;
    into[2] = beyond == 0 ? curvature * cells * cells / 4 : 0;
  }
}
