package dev.turnpike.model.problem;

/** Cheap changes to a point that only the model can make. */
public interface Coordinates {
  Coordinates PLAIN = new Coordinates() {};

  /** A point with the same score that lies on its smooth branch, if this one may not. */
  default double[] settled(double[] point) {
    return point;
  }

  /** This space's part of a point of the whole problem, which may also have forecasts. */
  default double[] own(double[] whole) {
    return whole;
  }

  /** The coordinates that are forecasts, which the chooser takes as given. */
  default int[] forecasts() {
    return new int[0];
  }

  /** The point with each forecast replaced by what comes about under it, within the box or not. */
  default double[] fulfilled(double[] point) {
    return point;
  }
}
