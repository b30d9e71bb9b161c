package dev.turnpike.bench.costly;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.math.Vectors;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A function whose optimum is known.
 *
 * @param values the objective, or with {@code isSquares} the residuals
 * @param constraints each at most 0 where it holds
 */
public record TestProblem(
    String name,
    double[] lower,
    double[] upper,
    double optimum,
    boolean isSquares,
    UnaryOperator<double[]> values,
    UnaryOperator<double[]> constraints) {
  /** A point counts as feasible up to this excess, for every solver alike. */
  private static final double TOLERANCE = 1e-6;

  private static final double SOLVED = 1e-6;

  public int dimension() {
    return lower.length;
  }

  public double objective(double[] x) {
    double[] own = values.apply(x);
    return isSquares ? Vectors.dot(own, own) : own[0];
  }

  /** How far the objective at the middle of the box is from the optimum. */
  public double firstGap() {
    return Math.abs(
        objective(
                IntStream.range(0, dimension())
                    .mapToDouble(i -> (lower[i] + upper[i]) / 2)
                    .toArray())
            - optimum);
  }

  /** Whether a point is feasible, and leaves a millionth of the first gap at most. */
  public boolean isSolvedAt(double[] x) {
    return objective(x) - optimum <= SOLVED * firstGap()
        && DoubleStream.of(constraints.apply(x)).allMatch(excess -> excess <= TOLERANCE);
  }

  public ModelSource model() {
    return new ModelSource(
        name,
        IntStream.range(0, dimension())
                .mapToObj(i -> "variable x" + i + " in [" + lower[i] + ", " + upper[i] + "]\n")
                .collect(Collectors.joining())
            + "minimize external(\"f\")");
  }
}
