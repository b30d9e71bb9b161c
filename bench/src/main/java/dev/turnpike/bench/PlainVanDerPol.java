package dev.turnpike.bench;

/**
 * Value iteration on the Van der Pol problem, as nested loops that a careful person would write.
 */
final class PlainVanDerPol {
  private static final int CONTROLS = 32;
  private static final double BOUNDARY = 3.5;

  private PlainVanDerPol() {}

  /** The values at the paper's stopping rule, on n by n nodes. */
  static double[][] solve(int n) {
    double dx = 4.0 / (n - 1);
    double[][] values = new double[n][n];
    double[][] next = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        values[i][j] = i == 0 || j == 0 || i == n - 1 || j == n - 1 ? BOUNDARY : 0;
        next[i][j] = values[i][j];
      }
    }
    for (double change = Double.POSITIVE_INFINITY; change > 0.2 * dx * dx; ) {
      change = sweep(values, next, dx);
      double[][] spent = values;
      values = next;
      next = spent;
    }
    return values;
  }

  private static double sweep(double[][] values, double[][] next, double dx) {
    int n = values.length;
    double dt = 0.1 * dx;
    double change = 0;
    for (int i = 1; i < n - 1; i++) {
      for (int j = 1; j < n - 1; j++) {
        double x = -2 + i * dx;
        double y = -2 + j * dx;
        double least = Double.POSITIVE_INFINITY;
        for (int c = 0; c < CONTROLS; c++) {
          double a = -1 + 2.0 * c / (CONTROLS - 1);
          double worth =
              dt * (x * x + y * y)
                  + (1 - dt)
                      * interpolate(values, dx, x + dt * y, y + dt * ((1 - x * x) * y - x + a));
          if (worth < least) {
            least = worth;
          }
        }
        next[i][j] = least;
        change = Math.max(change, Math.abs(least - values[i][j]));
      }
    }
    return change;
  }

  private static double interpolate(double[][] values, double dx, double x, double y) {
    if (Math.abs(x) > 2 || Math.abs(y) > 2) {
      return BOUNDARY;
    }
    double u = (x + 2) / dx;
    double v = (y + 2) / dx;
    int i = Math.min((int) u, values.length - 2);
    int j = Math.min((int) v, values.length - 2);
    u -= i;
    v -= j;
    return (1 - u) * ((1 - v) * values[i][j] + v * values[i][j + 1])
        + u * ((1 - v) * values[i + 1][j] + v * values[i + 1][j + 1]);
  }
}
