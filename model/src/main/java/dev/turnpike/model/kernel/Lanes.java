package dev.turnpike.model.kernel;

import dev.turnpike.model.problem.Batch;
import java.util.function.IntFunction;

/**
 * The kernel as one thread uses it. Each point may have its own held events and its own weights.
 */
public final class Lanes {
  /** The weight of an output column in the sum whose gradient a point asks for. */
  public interface Weights {
    double of(int point, int column);
  }

  private final int dimension;
  private final Lazy<Machine> scoring;
  private final Lazy<Machine> smooth;
  private final Lazy<ReverseSweep> reverse;

  Lanes(int dimension, Lazy<Program> scores, Lazy<Program> branch, Lazy<Program> compactBranch) {
    this.dimension = dimension;
    scoring = new Lazy<>(() -> new Machine(scores.get(), 0));
    smooth = new Lazy<>(() -> new Machine(compactBranch.get(), 0));
    reverse = new Lazy<>(() -> new ReverseSweep(branch.get()));
  }

  /** As for {@link Batch.Scores}. */
  public double[][] scores(double[][] points) {
    return Failures.marked(
        scoring.get(), points, scoring.get().evaluate(points, Machine.NONE_HELD));
  }

  /** As for {@link Batch.Rows}. */
  public double[][] rows(double[][] points, IntFunction<int[]> held) {
    return smooth.get().evaluate(points, held);
  }

  /** As for {@link Batch.Slopes}. */
  public double[][] slopes(double[][] points, IntFunction<int[]> held, Weights weights) {
    return reverse.get().gradients(new ReverseSweep.Question(points, held, weights), dimension);
  }
}
