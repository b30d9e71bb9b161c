package dev.turnpike.model.kernel;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A formulation compiled for the kernel. Each of its programs is emitted when first needed. */
public final class CompiledProblem implements Problem {
  private final Space space;
  private final Lazy<Program> scores;
  private final Lazy<Program> branch;
  private final Lazy<Program> compactBranch;
  private final Lazy<Program> jacobian;

  private CompiledProblem(
      Formulation model, Space space, List<Node> extraScores, List<Node> columns, boolean smooth) {
    this.space = space;
    List<Node> scored = new ArrayList<>(List.of(model.cost(), model.violation()));
    model.events().forEach(event -> scored.add(event.period()));
    scored.addAll(extraScores);
    List<Node> rows = Stream.concat(Stream.of(model.cost()), columns.stream()).toList();
    // Derivatives add terms to the graph, so only one program is emitted at a time.
    Graph graph = model.graph();
    scores = new Lazy<>(graph, () -> RegisterAllocator.compact(Emitter.emit(model, scored, false)));
    branch = new Lazy<>(graph, () -> Emitter.emit(model, rows, smooth));
    compactBranch = new Lazy<>(graph, () -> RegisterAllocator.compact(branch.get()));
    jacobian =
        new Lazy<>(graph, () -> NormalEquations.program(model, model.squares().orElseThrow()));
  }

  public static CompiledProblem of(Formulation model) {
    return of(model, Coordinates.PLAIN, List.of());
  }

  /** With further numbers at the end of each outcome of {@link Batch.Scores}. */
  public static CompiledProblem of(
      Formulation model, Coordinates coordinates, List<Node> extraScores) {
    return new CompiledProblem(model, model.space(coordinates), extraScores, model.rows(), true);
  }

  /** For values and gradients of the true model's own terms, which take the place of the rows. */
  public static Problem ofColumns(Formulation model, List<Node> columns) {
    return new CompiledProblem(model, model.space(Coordinates.PLAIN), List.of(), columns, false);
  }

  @Override
  public Space space() {
    return space;
  }

  /** A new use of the kernel, with working memory of its own. */
  public Lanes lanes() {
    return new Lanes(space.box().dimension(), scores, branch, compactBranch);
  }

  @Override
  public Evaluator evaluator() {
    Lanes lanes = lanes();
    Lazy<NormalEquations> normals =
        new Lazy<>(() -> new NormalEquations(jacobian.get(), space.box().dimension()));
    return new Evaluator() {
      @Override
      public double[][] scores(Batch.Scores batch) {
        return lanes.scores(batch.points());
      }

      @Override
      public double[][] rows(Batch.Rows batch) {
        return lanes.rows(batch.points(), point -> batch.held());
      }

      @Override
      public double[][] slopes(Batch.Slopes batch) {
        return lanes.slopes(batch.points(), point -> batch.held(), batch::weight);
      }

      @Override
      public double[][] normals(Batch.Normals batch) {
        return normals.get().at(batch.points());
      }
    };
  }
}
