package dev.turnpike.model.kernel;

/**
 * Reads one coordinate of a block of points at a time. It fetches eight at once, a cache line of
 * each point, since the next periods will want the other seven.
 */
final class Transposer {
  private static final int WIDTH = 8;

  private final double[][] columns;
  private int firstColumn = -WIDTH;

  Transposer(int lanes) {
    columns = new double[WIDTH][lanes];
  }

  /** Forgets what was fetched, for a new block. */
  void reset() {
    firstColumn = -WIDTH;
  }

  void read(double[] out, double[][] points, int first, int column, int count) {
    int dimension = points[first].length;
    if (dimension < WIDTH || count < WIDTH) {
      Loops.gather(out, points, first, column, count);
      return;
    }
    if (column < firstColumn || column >= firstColumn + WIDTH) {
      firstColumn = Math.min(column - column % WIDTH, dimension - WIDTH);
      fetch(points, first, count);
    }
    System.arraycopy(columns[column - firstColumn], 0, out, 0, count);
  }

  private void fetch(double[][] points, int first, int count) {
    int at = firstColumn;
    double[] a = columns[0];
    double[] b = columns[1];
    double[] c = columns[2];
    double[] d = columns[3];
    double[] e = columns[4];
    double[] f = columns[5];
    double[] g = columns[6];
    double[] h = columns[7];
    for (int i = 0; i < count; i++) {
      double[] point = points[first + i];
      h[i] = point[at + 7];
      a[i] = point[at];
      b[i] = point[at + 1];
      c[i] = point[at + 2];
      d[i] = point[at + 3];
      e[i] = point[at + 4];
      f[i] = point[at + 5];
      g[i] = point[at + 6];
    }
  }
}
