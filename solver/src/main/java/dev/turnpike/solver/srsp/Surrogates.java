package dev.turnpike.solver.srsp;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.solver.search.Oracle;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Corrects a reduced system so that it agrees with the full one about its centre. */
final class Surrogates {
  /** A rank-one update is skipped if its two vectors are within this cosine of a right angle. */
  private static final double LEAST_COSINE = 0.01;

  private Surrogates() {}

  /**
   * With the slopes of the full system at the centre. Both take the same forward differences, so
   * that most of their error cancels.
   */
  static ReducedModel sloped(ReducedModel plain, Oracle oracle, double[][] beside) {
    double[] centre = plain.centre();
    Batch.Rows rows = new Batch.Rows(beside);
    double[][] full = oracle.answer(rows);
    double[][] reduced = oracle.answer(new Batch.Replay<>(rows, plain));
    double[][] gaps =
        IntStream.range(0, centre.length)
            .mapToObj(
                i ->
                    DoubleStream.of(Vectors.minus(full[i], reduced[i]))
                        .map(gap -> Double.isFinite(gap) ? gap / (beside[i][i] - centre[i]) : 0)
                        .toArray())
            .toArray(double[][]::new);
    return plain.corrected(gaps, new double[centre.length][centre.length]);
  }

  /**
   * With the curvature of an earlier one, updated by rank one for what that one missed of the
   * gradient here of the Lagrangian with these weights.
   */
  static ReducedModel curved(
      ReducedModel sloped, ReducedModel earlier, double[] weights, Oracle oracle) {
    Batch.Slopes gradient =
        new Batch.Slopes(
            new double[][] {sloped.centre()}, new int[] {Batch.Slopes.WEIGHTED}, weights);
    double[] missed =
        Vectors.minus(
            oracle.answer(new Batch.Replay<>(gradient, sloped))[0],
            oracle.answer(new Batch.Replay<>(gradient, earlier))[0]);
    double[] step = Vectors.minus(sloped.centre(), earlier.centre());
    double along = Vectors.dot(missed, step);
    double[][] updated =
        Stream.of(earlier.curvature()).map(double[]::clone).toArray(double[][]::new);
    if (Math.abs(along) > LEAST_COSINE * Vectors.norm(missed) * Vectors.norm(step)) {
      for (int i = 0; i < step.length; i++) {
        Vectors.addScaled(updated[i], missed[i] / along, missed);
      }
    }
    return sloped.corrected(sloped.slopes(), updated);
  }
}
