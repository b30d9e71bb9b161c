package dev.turnpike.solver.local;

import dev.turnpike.solver.search.Archive;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * First derivatives at a point, over the free coordinates.
 *
 * @param columns the cost's column, 0, and then those of the constraints that may matter
 * @param gradients one for each of those columns
 */
record Linearization(int[] columns, double[][] gradients) {
  private static final double REACH = 10;
  private static final double CLEAR = 1e-6;

  static final Linearization NONE = new Linearization(new int[0], new double[0][]);

  /**
   * The cost, the rows with a multiplier, and as many as can bind at once of those that ten steps
   * like the last could reach.
   */
  static int[] columnsToWatch(Iterate at, double[] lastValues, double[] penalties, int dimension) {
    double[] values = at.values();
    double[] weights = at.weights();
    int[] rows =
        IntStream.range(1, values.length)
            .filter(column -> Double.isFinite(values[column]))
            .filter(
                c ->
                    lastValues.length == 0
                        || weights[c] > 0
                        || penalties[c] > 0
                        || !(values[c] + REACH * Math.abs(values[c] - lastValues[c]) < -CLEAR))
            .toArray();
    int most = 4 * dimension + 200;
    IntStream watched =
        rows.length <= most
            ? IntStream.of(rows)
            : IntStream.of(rows)
                .boxed()
                .sorted(
                    Comparator.comparing((Integer column) -> weights[column] == 0)
                        .thenComparingDouble(column -> -values[column]))
                .limit(most)
                .mapToInt(Integer::intValue)
                .sorted();
    return IntStream.concat(IntStream.of(0), watched).toArray();
  }

  /** The gradient of the sum of all columns times their weights. */
  double[] combined(double[] weights) {
    double[] sum = new double[gradients[0].length];
    for (int k = 0; k < columns.length; k++) {
      Vectors.addScaled(sum, weights[columns[k]], gradients[k]);
    }
    return sum;
  }

  Linearization keep(Archive archive) {
    return new Linearization(archive.keep(columns), archive.keep(gradients));
  }
}
