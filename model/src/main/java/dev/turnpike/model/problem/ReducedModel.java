package dev.turnpike.model.problem;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A model's core on a recording of its other states, corrected about a point and within a box.
 *
 * @param slopes for each coordinate, what it adds to the slope of the cost and of each row; none
 *     for the plain system
 * @param curvature what is added to the cost's Hessian; likewise
 */
public record ReducedModel(
    double[] recording,
    double[] lower,
    double[] upper,
    double[] centre,
    double[][] slopes,
    double[][] curvature) {
  private static final int FIRST_SLOPES = 4;

  public static ReducedModel plain(double[] recording, Box box, double[] centre) {
    return new ReducedModel(
        recording, box.lower(), box.upper(), centre, new double[0][], new double[0][]);
  }

  public ReducedModel corrected(double[][] slopes, double[][] curvature) {
    return new ReducedModel(recording, lower, upper, centre, slopes, curvature);
  }

  public ReducedModel within(Box box) {
    return new ReducedModel(recording, box.lower(), box.upper(), centre, slopes, curvature);
  }

  public boolean isCorrected() {
    return slopes.length > 0;
  }

  public double[][] pack() {
    return Stream.of(new double[][] {recording, lower, upper, centre}, slopes, curvature)
        .flatMap(Stream::of)
        .toArray(double[][]::new);
  }

  public static ReducedModel unpack(double[][] rows) {
    int firstCurvature = (FIRST_SLOPES + rows.length) / 2;
    return new ReducedModel(
        rows[0],
        rows[1],
        rows[2],
        rows[3],
        Arrays.copyOfRange(rows, FIRST_SLOPES, firstCurvature),
        Arrays.copyOfRange(rows, firstCurvature, rows.length));
  }
}
