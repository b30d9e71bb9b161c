package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Solver;
import java.util.stream.IntStream;

/**
 * The evaluations that differential evolution needs as dice-1994 grows, with its threshold and
 * without.
 */
final class DimensionBench {
  private static final int SEEDS = 5;

  private DimensionBench() {}

  static void run() {
    for (int periods : new int[] {5, 10, 20, 30, 40}) {
      double with = evaluations(periods, 0.015);
      double without = evaluations(periods, 0);
      Rows.row(
          "`de` to within 1e-4, " + 2 * periods + " decisions",
          shown(with) + " with the threshold",
          shown(without) + " without",
          Double.isFinite(with) ? Rows.figure(with / without) : "",
          "");
    }
  }

  private static String shown(double evaluations) {
    return Double.isFinite(evaluations) ? Numbers.count((long) evaluations) : "not reached";
  }

  /** The median over seeds. */
  private static double evaluations(int periods, double damage) {
    Job.Builder job =
        Job.of(ModelSource.builtIn("dice-1994")).set("horizon", periods).set("theta3", damage);
    double target = Solver.solve(job.build()).objective() - 1e-4;
    job.method("de").target(target);
    return Measure.median(
        IntStream.rangeClosed(1, SEEDS)
            .mapToObj(seed -> Solver.solve(job.seed(seed).build()))
            .mapToDouble(
                run ->
                    run.objective() >= target
                        ? (double) run.evaluations()
                        : Double.POSITIVE_INFINITY));
  }
}
