package dev.turnpike.model.staged;

import dev.turnpike.model.newton.NewtonSolver;
import dev.turnpike.model.newton.Start;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.NewtonState;
import java.util.stream.Stream;

/** Answers the batches of Newton's method. For one thread at a time. */
public final class Descents {
  private final StagedProblem problem;
  private final StagedProgram program;
  private final NewtonSolver solver;

  Descents(StagedProblem problem) {
    this.problem = problem;
    program = problem.program();
    solver = new NewtonSolver(program, problem.paths());
  }

  public double[][] answer(Batch.Newton batch) {
    program.hold(batch.branch());
    return Stream.of(batch.points())
        .map(point -> answer(batch, point).packed())
        .toArray(double[][]::new);
  }

  private NewtonState answer(Batch.Newton batch, double[] point) {
    return switch (batch.action()) {
      case START_SIMULATED -> solver.begin(start(point, false), batch.barrier());
      case START_CONSTANT -> solver.begin(start(point, true), batch.barrier());
      case START_WARM ->
          solver.begin(
              problem.start(program, solver.unknowns(batch.earlier()), point),
              batch.barrier(),
              batch.earlier());
      case PROJECT ->
          solver.project(problem.start(program, problem.paths().unknowns(point), point));
      case STEP -> solver.step(new NewtonState(point));
      case STOP -> solver.stop(new NewtonState(point));
    };
  }

  private Start start(double[] decisions, boolean constant) {
    return problem.start(program, problem.paths().start(decisions, constant), decisions);
  }
}
