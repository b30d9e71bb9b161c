package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Space;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A point's coordinates in two parts: the forecasts, and the choices made in the light of them. */
public record Split(int[] choices, int[] forecasts) {
  public static Split of(Space space) {
    int[] forecasts = space.coordinates().forecasts();
    return new Split(
        IntStream.range(0, space.box().dimension())
            .filter(i -> Arrays.binarySearch(forecasts, i) < 0)
            .toArray(),
        forecasts);
  }

  public double[] choicesIn(double[] point) {
    return pick(point, choices);
  }

  public double[] forecastsIn(double[] point) {
    return pick(point, forecasts);
  }

  public double[] join(double[] chosen, double[] forecast) {
    double[] point = new double[choices.length + forecasts.length];
    for (int i = 0; i < choices.length; i++) {
      point[choices[i]] = chosen[i];
    }
    for (int i = 0; i < forecasts.length; i++) {
      point[forecasts[i]] = forecast[i];
    }
    return point;
  }

  private static double[] pick(double[] point, int[] indices) {
    double[] part = new double[indices.length];
    Arrays.setAll(part, i -> point[indices[i]]);
    return part;
  }
}
