package dev.turnpike.model.instance;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A model whose points are its decisions. */
public final class DiscreteInstance implements Instance {
  private final Formulation formulation;
  private final CompiledProblem problem;
  private final Optional<CompositeProblem> composite;
  private final Marginals marginals;
  private final Optional<StandardErrors> errors;
  private final Optional<ObjectiveName> objectiveName;
  private final boolean hasFinalDomains;

  /** {@code compiler} makes the problem from the statements' formulation. */
  public DiscreteInstance(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Options options,
      Function<Formulation, CompiledProblem> compiler) {
    formulation = Formulator.formulate(file, statements, settings);
    problem = compiler.apply(formulation);
    composite =
        formulation.criteria().isEmpty()
            ? Optional.empty()
            : Optional.of(
                new CompositeProblem(
                    statements,
                    formulation,
                    problem,
                    lines -> Formulator.formulate(file, lines, settings)));
    hasFinalDomains = FinalDomains.areAmong(statements);
    marginals = new Marginals(file, statements, settings, formulation);
    errors = StandardErrors.ifWanted(formulation, problem, options);
    objectiveName =
        problem().offers().contains(Capability.PLAYERS)
            ? Optional.empty()
            : objectiveName(statements, formulation);
  }

  /** The definition that the objective's line names, if it is nothing but a name. */
  public static Optional<ObjectiveName> objectiveName(
      List<Statement> statements, Formulation formulation) {
    Expr objective = Statement.all(statements, Statement.Objective.class).get(0).value();
    return formulation.named().stream()
        .filter(named -> named.role() == Role.DEFINITION && !Template.isHidden(named.name()))
        .map(Formulation.Named::name)
        .filter(name -> objective instanceof Expr.Name written && written.text().equals(name))
        .findFirst()
        .map(ObjectiveName::new);
  }

  public static DiscreteInstance of(
      String file, List<Statement> statements, Map<String, Double> settings) {
    return new DiscreteInstance(file, statements, settings, Options.NONE, CompiledProblem::of);
  }

  public Formulation formulation() {
    return formulation;
  }

  @Override
  public Problem problem() {
    return composite.isPresent() ? composite.get() : problem;
  }

  CompiledProblem compiled() {
    return problem;
  }

  /** The marginals in each state of the world at a point of their joint problem. */
  List<Map<Node, Binding>> marginals(Problem joint, Scenarios scenarios, double[] point) {
    if (marginals.areWanted() && formulation.program().isEmpty()) {
      ScoresOutcome outcome = joint.evaluator().outcomes(Batch.Scores.of(point)).get(0);
      if (outcome.score().feasible()) {
        return marginals.at(scenarios, point, outcome.eventPeriods(joint.space()));
      }
    }
    return Collections.nCopies(scenarios.count(), Map.of());
  }

  @Override
  public boolean maximizes() {
    return formulation.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return objectiveName;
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
  public List<Finding> criteria(Map<String, double[]> decisions) {
    return composite.isEmpty()
        ? List.of()
        : criteria(
            problem
                .evaluator()
                .outcomes(Batch.Scores.of(formulation.layout().point(decisions)))
                .get(0));
  }

  /** The same, from an outcome that is known. */
  public List<Finding> criteria(ScoresOutcome outcome) {
    return composite
        .filter(several -> !outcome.score().failed())
        .map(several -> several.values(outcome))
        .stream()
        .toList();
  }

  @Override
  public List<String> doubts(double[] point) {
    List<String> shared = composite.map(game -> game.bindingShared(point)).orElse(List.of());
    return shared.isEmpty()
        ? List.of()
        : List.of(
            "The condition "
                + shared.get(0)
                + " binds, and several players can affect it, so this equilibrium may be one of many: they can share the limit in other ways. To pick one, give each player a limit of its own.");
  }

  @Override
  public Evaluation describe(double[] point) {
    return describe(point, problem.evaluator().score(point));
  }

  /** The same, for a point whose score is known. */
  public Evaluation describe(double[] point, Score score) {
    return describe(
        point, score, marginals(problem, Scenarios.certain(problem.space().box()), point).get(0));
  }

  Evaluation describe(double[] point, Score score, Map<Node, Binding> marginalValues) {
    Trace trace = new Trace(formulation, point, marginalValues);
    if (score.failed()) {
      return new Evaluation(Double.NaN, Double.NaN, trace.quantities(), trace.failure());
    }
    return new Evaluation(
        signed(score.cost()),
        violation(trace, score),
        trace.quantities(),
        score.feasible() ? "" : trace.worstBreach());
  }

  /** The largest excess in the model's own units. A program's own are in the score alone. */
  private double violation(Trace trace, Score score) {
    if (formulation.constraints().isEmpty()) {
      return score.violation();
    }
    return formulation.program().isPresent()
        ? Math.max(trace.violation(), score.violation())
        : trace.violation();
  }

  @Override
  public List<String> warnings() {
    return formulation.allWarnings();
  }

  @Override
  public long memory() {
    long paths = formulation.named().stream().filter(named -> named.node().varies()).count();
    // Each subproblem has a graph of its own.
    return 300L * formulation.graph().nodes().size() * (1 + formulation.criteria().size())
        + 3L * Double.BYTES * paths * formulation.periods();
  }

  @Override
  public List<String> coordinateNames() {
    return formulation.layout().coordinateNames();
  }

  @Override
  public List<Option> options() {
    return List.of(StandardErrors.OPTION, FinalDomains.OPTION);
  }

  @Override
  public boolean hasFinalDomains() {
    return hasFinalDomains;
  }

  @Override
  public List<Finding> findings(double[] point) {
    List<Finding> findings = new ArrayList<>(AtBounds.ifAny(formulation.layout().atBounds(point)));
    errors.ifPresent(wanted -> findings.add(wanted.at(point)));
    return findings;
  }
}
