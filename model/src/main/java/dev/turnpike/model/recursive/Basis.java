package dev.turnpike.model.recursive;

/**
 * A family of functions on the cube from -1 to 1, in which the value is fitted. Safe for many
 * threads.
 */
interface Basis {
  /** The points at which it takes the values. */
  double[][] nodes();

  /** The number of those, which is known before they are. */
  int size();

  /** Roughly the operations to evaluate it at one point. */
  int work();

  /** The coefficients, from the value at each node. */
  double[] fit(double[] values);

  /** Working memory for one thread, and so many points at once. */
  Reader reader(int lanes);

  /** Evaluates a fit. */
  interface Reader {
    /**
     * At the first so many points.
     *
     * @param from where the coefficients begin
     * @param points by axis, and then by lane
     * @param moved the axes along which derivatives are wanted
     * @param into by lane: the value, each slope, and each curvature as {@link #curvature} places
     *     it
     */
    void read(
        double[] coefficients,
        int from,
        double[][] points,
        int count,
        int[] moved,
        double[][] into);
  }

  /** Where the second derivative in two of so many moved axes is, with {@code b <= a}. */
  static int curvature(int moved, int a, int b) {
    return 1 + moved + a * (a + 1) / 2 + b;
  }

  static int outputs(int moved) {
    return curvature(moved, moved, 0);
  }
}
