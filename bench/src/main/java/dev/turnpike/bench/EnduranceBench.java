package dev.turnpike.bench;

import dev.turnpike.common.Threads;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.v1.JobSummary;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** Much work through a master in a 256 MB heap. */
final class EnduranceBench {
  private static final int JOBS = 1000;
  private static final int EVALUATIONS = 10_000_000;

  private EnduranceBench() {}

  static void run() throws IOException {
    try (Farm farm = new Farm()) {
      farm.addWorkers(0);
      Job.Builder dice = Job.of(ModelSource.builtIn("dice-1994")).method("de");
      List<JobSummary> queued =
          IntStream.range(0, JOBS)
              .mapToObj(seed -> farm.submit(dice.seed(seed).evaluations(5000).build()))
              .toList();
      double start = Threads.now();
      farm.addWorkers(2, "--threads=1");
      queued.forEach(farm::await);
      Rows.row(
          "1,000 queued jobs of 5,000 evaluations, master in 256 MB",
          "all succeeded, in " + Rows.time(Threads.now() - start),
          "",
          "",
          "all finish");

      JobSummary ended =
          farm.await(
              farm.submit(
                  dice.option("variant", "de2")
                      .evaluations(EVALUATIONS)
                      .placement(Placement.TRIALS)
                      .build()));
      Measure.require(ended.getEvaluations() == EVALUATIONS, "the whole budget to be spent");
      Rows.row(
          "Ten million trial vectors through the same master",
          "succeeded, in " + Rows.time(ended.getSeconds()),
          "",
          "",
          "it runs");
    }
  }
}
