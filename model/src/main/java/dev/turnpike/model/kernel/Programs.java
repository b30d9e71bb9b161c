package dev.turnpike.model.kernel;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A formulation's programs for the kernel, each emitted when first needed. Safe for many threads.
 */
public final class Programs {
  private final int dimension;
  private final int criteria;
  private final Lazy<Program> scores;
  private final Lazy<Program> rows;
  private final Lazy<Program> compactRows;
  private final Lazy<Program> jacobian;

  /**
   * A score ends with the {@code extraScores} and the criteria, and the rows are the cost and the
   * {@code columns}.
   */
  public Programs(Formulation model, List<Node> extraScores, List<Node> columns) {
    dimension = model.layout().box().dimension();
    List<Node> scored = new ArrayList<>(List.of(model.cost(), model.violation()));
    model.events().forEach(event -> scored.add(event.period()));
    scored.addAll(extraScores);
    scored.addAll(model.criteria());
    criteria = model.criteria().size();
    List<Node> outputs = Stream.concat(Stream.of(model.cost()), columns.stream()).toList();
    // Derivatives add terms to the graph, so only one program is emitted at a time.
    Graph graph = model.graph();
    scores = new Lazy<>(graph, () -> RegisterAllocator.compact(Emitter.emit(model, scored)));
    rows = new Lazy<>(graph, () -> Emitter.emit(model, outputs));
    compactRows = new Lazy<>(graph, () -> RegisterAllocator.compact(rows.get()));
    jacobian =
        new Lazy<>(graph, () -> NormalEquations.program(model, model.squares().orElseThrow()));
  }

  /** A new use of the kernel, with working memory of its own. */
  public Lanes lanes() {
    return new Lanes(dimension, criteria, scores, rows, compactRows, jacobian);
  }
}
