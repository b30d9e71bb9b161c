package dev.turnpike.model.kernel;

import dev.turnpike.model.problem.Batch;

/** The kernel as one thread uses it. */
public final class Lanes {
  /** The weight of an output column in the sum whose gradient a point asks for. */
  public interface Weights {
    double of(int point, int column);
  }

  private final int dimension;
  private final int criteria;
  private final Lazy<Machine> scoring;
  private final Lazy<Machine> columns;
  private final Lazy<ReverseSweep> reverse;
  private final Lazy<NormalEquations> normals;

  Lanes(
      int dimension,
      int criteria,
      Lazy<Program> scores,
      Lazy<Program> rows,
      Lazy<Program> compactRows,
      Lazy<Program> jacobian) {
    normals = new Lazy<>(() -> new NormalEquations(jacobian.get(), dimension));
    this.dimension = dimension;
    this.criteria = criteria;
    scoring = new Lazy<>(() -> new Machine(scores.get(), 0));
    columns = new Lazy<>(() -> new Machine(compactRows.get(), 0));
    reverse = new Lazy<>(() -> new ReverseSweep(rows.get()));
  }

  /** As for {@link Batch.Scores}. */
  public double[][] scores(double[][] points) {
    return Failures.marked(scoring.get(), points, scoring.get().evaluate(points), criteria);
  }

  /** As for {@link Batch.Rows}. */
  public double[][] rows(double[][] points) {
    return columns.get().evaluate(points);
  }

  /** As for {@link Batch.Slopes}. */
  public double[][] slopes(double[][] points, Weights weights) {
    return reverse.get().gradients(new ReverseSweep.Question(points, weights), dimension);
  }

  /** As for {@link Batch.Normals}. */
  public double[][] normals(double[][] points) {
    return normals.get().at(points);
  }
}
