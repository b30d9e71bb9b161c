package dev.turnpike.bench.costly;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import java.util.List;
import java.util.Optional;

/**
 * One job on a test problem, which answers in this process as a program would.
 *
 * @param solvedAt the evaluations until the problem was solved; infinite if it never was
 * @param result empty if the job was left as soon as it was solved
 */
public record Solve(double solvedAt, Optional<Result> result) {
  /** What the stand-in for the program does beyond the problem's own function. */
  public record Program(boolean givesResiduals, double noise) {
    public static final Program PLAIN = new Program(false, 0);
  }

  public static Solve of(TestProblem problem, Job.Builder job, Program program, boolean toTheEnd) {
    Study study = Study.of(job.build());
    Evaluator equations = study.problem().evaluator();
    RandomStream noise = new Seed(study.job().seed()).stream("noise", 0);
    Execution run = new Execution(study);
    double solvedAt = Double.POSITIVE_INFINITY;
    long count = 0;
    for (List<Strand> open = run.open(); !open.isEmpty(); open = run.open()) {
      if (!toTheEnd && solvedAt <= count) {
        return new Solve(solvedAt, Optional.empty());
      }
      double[][] points = open.get(0).ask().points();
      List<Response> responses = equations.outcomes(new Batch.Responses(points));
      double[][] outcomes = new double[points.length][];
      for (int i = 0; i < points.length; i++) {
        double[] x = points[i];
        count++;
        solvedAt = problem.isSolvedAt(x) ? Math.min(solvedAt, (double) count) : solvedAt;
        outcomes[i] =
            responses
                .get(i)
                .answered(
                    problem.objective(x) + program.noise() * noise.normal(),
                    problem.constraints().apply(x),
                    program.givesResiduals() ? problem.values().apply(x) : new double[0],
                    0)
                .pack();
      }
      open.get(0).tell(outcomes);
    }
    return new Solve(solvedAt, Optional.of(run.result(0)));
  }
}
