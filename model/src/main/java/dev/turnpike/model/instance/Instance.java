package dev.turnpike.model.instance;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.kernel.CompiledProblem;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Parser;
import java.util.Map;

/** A formulation with its compiled problem. */
public record Instance(Formulation formulation, Problem problem) {
  public static Instance of(ModelSource source, Map<String, Double> settings) {
    Formulation formulation =
        Formulator.formulate(source.name(), Parser.parse(source.name(), source.text()), settings);
    return new Instance(formulation, new CompiledProblem(formulation));
  }

  /** A cost as an objective in the model's own sign, or the reverse. */
  public double signed(double value) {
    return formulation.maximizes() ? 0 - value : value;
  }

  /** The objective, from the kernel that searches use, and every named quantity at a point. */
  public Evaluation describe(double[] point) {
    return describe(point, Score.of(problem.evaluator().evaluate(Batch.Scores.of(point))[0]));
  }

  /** Roughly the bytes that the graph and the paths of a result take. */
  public long memory() {
    long paths = formulation.named().stream().filter(named -> named.node().varies()).count();
    return 300L * formulation.graph().nodes().size()
        + 3L * Double.BYTES * paths * formulation.periods();
  }

  /** The same, for a point whose score is known. */
  public Evaluation describe(double[] point, Score score) {
    Trace trace = new Trace(formulation, point);
    if (score.failed()) {
      return new Evaluation(Double.NaN, Double.NaN, trace.quantities(), trace.failure());
    }
    return new Evaluation(
        signed(score.cost()),
        score.violation(),
        trace.quantities(),
        score.feasible() ? "" : trace.worstBreach());
  }
}
