package dev.turnpike.solver.srsp;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.solver.local.Vectors;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Oracle;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The reduced system on the recording from one point, plus a correction about that point.
 *
 * @param slopes for each coordinate, what it adds to the slope of the cost and of each row; none
 *     for the plain system
 * @param curvature what is added to the cost's Hessian; likewise
 */
record Surrogate(double[] centre, double[] recording, double[][] slopes, double[][] curvature) {

  /** The rank-one update is skipped where the step is more nearly orthogonal to the miss. */
  private static final double LEAST_COSINE = 0.01;

  static final Surrogate NONE = plain(new double[0], new double[0]);

  static Surrogate plain(double[] centre, double[] recording) {
    return new Surrogate(centre, recording, new double[0][], new double[0][]);
  }

  /** The packed outcomes of {@link Batch.Rows} or {@link Batch.Slopes}. */
  double[][] answer(Oracle oracle, Batch<?> batch) {
    double[][] plain = oracle.answer(new Batch.Replay<>(batch, recording));
    if (slopes.length == 0) {
      return plain;
    }
    return batch.accept(
        new Batch.Visitor<double[][]>() {
          @Override
          public double[][] rows(Batch.Rows rows) {
            return IntStream.range(0, plain.length)
                .mapToObj(k -> correctedValues(rows.points()[k], rows.unpack(plain[k])).pack())
                .toArray(double[][]::new);
          }

          @Override
          public double[][] slopes(Batch.Slopes question) {
            return IntStream.range(0, plain.length)
                .mapToObj(k -> correctedGradient(question, k, plain[k]))
                .toArray(double[][]::new);
          }
        });
  }

  private RowsOutcome correctedValues(double[] point, RowsOutcome plain) {
    double[] step = Vectors.minus(point, centre);
    double cost = plain.cost();
    double[] rows = plain.rows().clone();
    for (int i = 0; i < step.length; i++) {
      RowsOutcome slope = RowsOutcome.unpack(slopes[i]);
      Vectors.addScaled(rows, step[i], slope.rows());
      cost += step[i] * slope.cost();
      cost += step[i] * Vectors.dot(curvature[i], step) / 2;
    }
    return new RowsOutcome(cost, rows);
  }

  private double[] correctedGradient(Batch.Slopes question, int point, double[] plain) {
    double[] step = Vectors.minus(question.points()[point], centre);
    int column = question.columns()[point];
    double[] gradient = plain.clone();
    for (int i = 0; i < step.length; i++) {
      double slope =
          column == Batch.Slopes.WEIGHTED
              ? Vectors.dot(slopes[i], question.weights())
              : slopes[i][column];
      gradient[i] += slope + question.weight(point, 0) * Vectors.dot(curvature[i], step);
    }
    return gradient;
  }

  /**
   * With the slopes of the full system at the centre. Both take the same forward differences, so
   * that most of their error cancels.
   */
  Surrogate corrected(Oracle oracle, double[][] beside) {
    Batch<?> rows = new Batch.Rows(beside, new int[0]);
    double[][] full = oracle.answer(rows);
    double[][] reduced = answer(oracle, rows);
    double[][] gaps =
        IntStream.range(0, centre.length)
            .mapToObj(
                i ->
                    DoubleStream.of(Vectors.minus(full[i], reduced[i]))
                        .map(gap -> Double.isFinite(gap) ? gap / (beside[i][i] - centre[i]) : 0)
                        .toArray())
            .toArray(double[][]::new);
    return new Surrogate(centre, recording, gaps, new double[centre.length][centre.length]);
  }

  /**
   * With the curvature of an earlier one, updated by rank one for what that one missed of the
   * Lagrangian's gradient here.
   */
  Surrogate after(Surrogate earlier, double[] weights, Oracle oracle) {
    Batch<?> gradient =
        new Batch.Slopes(
            new double[][] {centre}, new int[0], new int[] {Batch.Slopes.WEIGHTED}, weights);
    double[] missed =
        Vectors.minus(answer(oracle, gradient)[0], earlier.answer(oracle, gradient)[0]);
    double[] step = Vectors.minus(centre, earlier.centre);
    double along = Vectors.dot(missed, step);
    double[][] updated = Stream.of(earlier.curvature).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0;
        i < step.length
            && Math.abs(along) > LEAST_COSINE * Vectors.norm(missed) * Vectors.norm(step);
        i++) {
      Vectors.addScaled(updated[i], missed[i] / along, missed);
    }
    return new Surrogate(centre, recording, slopes, updated);
  }

  Surrogate keep(Archive archive) {
    return new Surrogate(
        archive.keep(centre),
        archive.keep(recording),
        archive.keep(slopes),
        archive.keep(curvature));
  }
}
