package dev.turnpike.solver.srsp;

import dev.turnpike.model.problem.Batch;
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
  static final Surrogate NONE = plain(new double[0], new double[0]);

  static Surrogate plain(double[] centre, double[] recording) {
    return new Surrogate(centre, recording, new double[0][], new double[0][]);
  }

  /** For {@link Batch.Rows} and {@link Batch.Slopes}. */
  double[][] answer(Oracle oracle, Batch batch) {
    double[][] outcomes =
        Stream.of(oracle.answer(new Batch.Replay(batch, recording)))
            .map(double[]::clone)
            .toArray(double[][]::new);
    for (int k = 0; k < outcomes.length && slopes.length > 0; k++) {
      double[] step = Vectors.minus(batch.points()[k], centre);
      for (int i = 0; i < step.length; i++) {
        double bend = Vectors.dot(curvature[i], step);
        if (batch instanceof Batch.Slopes question) {
          int column = question.columns()[k];
          outcomes[k][i] +=
              (column == Batch.Slopes.WEIGHTED
                      ? Vectors.dot(slopes[i], question.weights())
                      : slopes[i][column])
                  + question.weight(k, 0) * bend;
        } else {
          Vectors.addScaled(outcomes[k], step[i], slopes[i]);
          outcomes[k][0] += step[i] * bend / 2;
        }
      }
    }
    return outcomes;
  }

  /**
   * With the slopes of the full system at the centre. Both take the same forward differences, so
   * that most of their error cancels.
   */
  Surrogate corrected(Oracle oracle, double[][] beside) {
    Batch rows = new Batch.Rows(beside, new int[0]);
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
    Batch gradient =
        new Batch.Slopes(
            new double[][] {centre}, new int[0], new int[] {Batch.Slopes.WEIGHTED}, weights);
    double[] missed =
        Vectors.minus(answer(oracle, gradient)[0], earlier.answer(oracle, gradient)[0]);
    double[] step = Vectors.minus(centre, earlier.centre);
    double along = Vectors.dot(missed, step);
    double[][] updated = Stream.of(earlier.curvature).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0;
        i < step.length && Math.abs(along) > 0.01 * Vectors.norm(missed) * Vectors.norm(step);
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
