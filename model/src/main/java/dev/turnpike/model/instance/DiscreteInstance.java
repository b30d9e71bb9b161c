package dev.turnpike.model.instance;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.kernel.CompiledProblem;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Statement;
import java.util.List;
import java.util.Map;

/** A model whose points are its decisions. */
public record DiscreteInstance(Formulation formulation, Problem problem) implements Instance {
  public static DiscreteInstance of(
      String file, List<Statement> statements, Map<String, Double> settings) {
    Formulation formulation = Formulator.formulate(file, statements, settings);
    return new DiscreteInstance(formulation, CompiledProblem.of(formulation));
  }

  @Override
  public boolean maximizes() {
    return formulation.maximizes();
  }

  @Override
  public int periods() {
    return formulation.periods();
  }

  @Override
  public List<Quantity> parameters() {
    return formulation.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return formulation.layout().decisions();
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    if (formulation.program().isPresent()) {
      throw new InputException(
          "model",
          "the objective is an external program, which the library does not start",
          "Use the command 'turnpike eval'.");
    }
    return describe(formulation.layout().point(decisions));
  }

  @Override
  public Evaluation describe(double[] point) {
    return describe(point, Score.of(problem.evaluator().evaluate(Batch.Scores.of(point))[0]));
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

  @Override
  public List<String> warnings() {
    return formulation.idleDecisions().stream()
        .map(
            name ->
                "Neither the objective nor a constraint depends on '"
                    + name
                    + "', so its value means nothing.")
        .toList();
  }

  @Override
  public long memory() {
    long paths = formulation.named().stream().filter(named -> named.node().varies()).count();
    return 300L * formulation.graph().nodes().size()
        + 3L * Double.BYTES * paths * formulation.periods();
  }
}
