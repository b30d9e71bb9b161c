package dev.turnpike.model.instance;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The Lagrangian at a point, whatever method found it.
 *
 * @param held the periods in which its events fire
 * @param weights 1 for the cost, then each row's multiplier: those at least 0 that best cancel the
 *     cost's gradient in the decisions that are off their bounds
 */
record Multipliers(int[] held, double[] weights) {
  /** A row binds if it is this near 0. */
  private static final double BINDING = 1e-7;

  static Multipliers at(Problem problem, double[] point) {
    Evaluator evaluator = problem.evaluator();
    Box box = problem.space().box();
    int[] held = evaluator.outcomes(Batch.Scores.of(point)).get(0).eventPeriods(problem.space());
    double[] values = evaluator.evaluate(new Batch.Rows(new double[][] {point}, held))[0];
    int[] columns =
        IntStream.range(0, values.length)
            .filter(column -> column == 0 || Math.abs(values[column]) <= BINDING)
            .toArray();
    double[][] points = Collections.nCopies(columns.length, point).toArray(double[][]::new);
    double[][] slopes = evaluator.evaluate(new Batch.Slopes(points, held, columns, new double[0]));
    int[] free =
        IntStream.of(box.reals())
            .filter(
                i ->
                    point[i] > box.lower()[i]
                        && point[i] < box.upper()[i]
                        && Stream.of(slopes).allMatch(slope -> Double.isFinite(slope[i])))
            .toArray();
    double[][] scaled =
        Stream.of(slopes)
            .map(
                slope ->
                    IntStream.of(free)
                        .mapToDouble(i -> slope[i] * Math.min(box.width(i), 1 + Math.abs(point[i])))
                        .toArray())
            .toArray(double[][]::new);
    double[] weights = new double[values.length];
    weights[0] = 1;
    fit(scaled).forEach((k, multiplier) -> weights[columns[k]] = multiplier);
    return new Multipliers(held, weights);
  }

  /** Least squares on the gradients after the first, leaving out those that come out negative. */
  private static Map<Integer, Double> fit(double[][] slopes) {
    List<Integer> rows =
        IntStream.range(1, slopes.length)
            .filter(k -> norm(slopes[k]) > 0)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    while (!rows.isEmpty()) {
      double[][] normals =
          rows.stream()
              .map(k -> new ArrayRealVector(slopes[k]).mapDivide(-norm(slopes[k])).toArray())
              .toArray(double[][]::new);
      double[] solved =
          new SingularValueDecomposition(MatrixUtils.createRealMatrix(normals).transpose())
              .getSolver()
              .solve(new ArrayRealVector(slopes[0]))
              .toArray();
      Map<Integer, Double> multipliers = new HashMap<>();
      IntStream.range(0, solved.length)
          .forEach(j -> multipliers.put(rows.get(j), solved[j] / norm(slopes[rows.get(j)])));
      if (!rows.removeIf(k -> requireNonNull(multipliers.get(k)) < 0)) {
        return multipliers;
      }
    }
    return Map.of();
  }

  private static double norm(double[] vector) {
    return new ArrayRealVector(vector, false).getNorm();
  }
}
