package dev.turnpike.bench;

import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.Threads;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.SubmitJobRequest;
import java.io.IOException;

/**
 * How soon a master in 512 MB refuses what is past a limit, and how another job fares meanwhile.
 */
final class LimitsBench {
  private LimitsBench() {}

  static void run() throws IOException {
    try (Farm farm = new Farm("-Xmx512m")) {
      farm.addWorkers(1, "--threads=1");
      String other =
          farm.submit(
                  SharingBench.endless().placement(dev.turnpike.solver.Placement.TRIALS).build())
              .getId();
      Threads.sleep(8);
      double undisturbed = rate(farm, other, () -> Threads.sleep(3));
      for (PastLimits.Case past : PastLimits.ALL) {
        SubmitJobRequest request = SubmitJobRequest.newBuilder().setJob(past.job().get()).build();
        double[] seconds = new double[1];
        double rate =
            rate(
                farm,
                other,
                () -> {
                  seconds[0] = Measure.seconds(() -> requireRefusal(farm, request, past));
                  Threads.sleep(Math.max(0, 1 - seconds[0]));
                });
        Rows.atMost(
            past.limit() + ": seconds to refuse",
            "the other job at " + Rows.figure(rate / undisturbed) + " of its rate",
            "",
            seconds[0],
            2);
      }
    }
  }

  private static void requireRefusal(Farm farm, SubmitJobRequest request, PastLimits.Case past) {
    String said = "it was accepted";
    try {
      farm.client().call(stub -> stub.submitJob(request));
    } catch (InputException | Trouble refusal) {
      said = String.valueOf(refusal.getMessage());
    }
    Measure.require(
        said.contains(past.named()),
        "a refusal that names the limit on " + past.limit() + ", not: " + said);
  }

  /** A job's evaluations a second during some work. */
  private static double rate(Farm farm, String job, Runnable work) {
    long before = farm.evaluations(job);
    double seconds = Measure.seconds(work);
    return (double) (farm.evaluations(job) - before) / seconds;
  }
}
