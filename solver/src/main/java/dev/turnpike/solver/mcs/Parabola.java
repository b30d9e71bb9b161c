package dev.turnpike.solver.mcs;

/** Through a point, with a slope and a second derivative there. */
record Parabola(double x, double slope, double curvature) {
  /**
   * Through x and two other places, given how much higher those are. A straight line of slope 0 if
   * that is not finite.
   */
  static Parabola through(
      double x, double first, double firstRise, double second, double secondRise) {
    double a = firstRise / (first - x);
    double curvature = 2 * (secondRise / (second - x) - a) / (second - first);
    double slope = a - curvature * (first - x) / 2;
    return Double.isFinite(slope + curvature)
        ? new Parabola(x, slope, curvature)
        : new Parabola(x, 0, 0);
  }

  double rise(double to) {
    return (to - x) * (slope + curvature * (to - x) / 2);
  }

  /** Where it is lowest between two ends, given in either order. */
  double lowest(double end, double otherEnd) {
    if (curvature > 0) {
      return Math.max(
          Math.min(end, otherEnd), Math.min(Math.max(end, otherEnd), x - slope / curvature));
    }
    return rise(end) <= rise(otherEnd) ? end : otherEnd;
  }

  Parabola negated() {
    return new Parabola(x, -slope, -curvature);
  }
}
