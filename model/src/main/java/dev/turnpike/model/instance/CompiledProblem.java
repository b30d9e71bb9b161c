package dev.turnpike.model.instance;

import dev.turnpike.model.analysis.Convexity;
import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.kernel.Lanes;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.kernel.Programs;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.staged.Descents;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.staged.StagedProblem;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** A formulation compiled for the kernel. Each of its programs is emitted when first needed. */
public final class CompiledProblem implements Problem {
  private final Space space;
  private final Programs programs;
  private final Lazy<Boolean> convex;
  private final Lazy<StagedProblem> staged;

  private CompiledProblem(
      Formulation model,
      Kinks kinks,
      Coordinates coordinates,
      List<Node> extraScores,
      List<Node> columns) {
    space = model.space(coordinates, kinks.switchCount(model.periods()));
    convex =
        new Lazy<>(
            model.graph(),
            () -> kinks.switches().isEmpty() && Convexity.isProved(model, new BitSet()));
    programs = new Programs(model, extraScores, columns);
    staged =
        new Lazy<>(
            model.graph(),
            () ->
                new StagedProblem(
                    model, kinks, Scenarios.certain(space.box()), space.coordinates().forecasts()));
  }

  public static CompiledProblem of(Formulation model) {
    return of(model, Coordinates.PLAIN, List.of());
  }

  /** With further numbers at the end of each outcome of {@link Batch.Scores}. */
  public static CompiledProblem of(
      Formulation model, Coordinates coordinates, List<Node> extraScores) {
    return new CompiledProblem(
        model, Kinks.of(model, new BitSet()), coordinates, extraScores, model.rows());
  }

  /** For values and gradients of the true model's own terms, which take the place of the rows. */
  public static Problem ofColumns(Formulation model, List<Node> columns) {
    return new CompiledProblem(model, Kinks.NONE, Coordinates.PLAIN, List.of(), columns);
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public boolean isConvex() {
    return convex.get();
  }

  @Override
  public double stationarity(double[] point) {
    return space.differentiable() ? sensitivity(point).stationarity() : Double.NaN;
  }

  /** A new use of the kernel, with working memory of its own. */
  public Lanes lanes() {
    return programs.lanes();
  }

  /** The Lagrangian at a point, with each event in the period in which it fires there. */
  public StagedProblem.Sensitivity sensitivity(double[] point) {
    int[] held =
        ScoresOutcome.unpack(lanes().scores(new double[][] {point})[0]).eventPeriods(space);
    return staged.get().sensitivity(point, held, coordinate -> false);
  }

  @Override
  public Evaluator evaluator() {
    Lanes lanes = lanes();
    Lazy<Descents> descents = new Lazy<>(() -> staged.get().descents());
    return new Evaluator() {
      @Override
      public double[][] scores(Batch.Scores batch) {
        return lanes.scores(batch.points());
      }

      @Override
      public double[][] rows(Batch.Rows batch) {
        return lanes.rows(batch.points());
      }

      @Override
      public double[][] slopes(Batch.Slopes batch) {
        return lanes.slopes(batch.points(), batch::weight);
      }

      @Override
      public double[][] newton(Batch.Newton batch) {
        return descents.get().answer(batch);
      }

      @Override
      public double[][] switches(Batch.Switches batch) {
        return staged.get().switches(batch.points());
      }

      @Override
      public double[][] multipliers(Batch.Multipliers batch) {
        return Stream.of(batch.points())
            .map(point -> sensitivity(point).weights())
            .toArray(double[][]::new);
      }

      @Override
      public double[][] normals(Batch.Normals batch) {
        return lanes.normals(batch.points());
      }
    };
  }
}
