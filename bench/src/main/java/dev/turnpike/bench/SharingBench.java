package dev.turnpike.bench;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.Threads;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.JobSummary;
import java.io.IOException;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Several users on one master, with a worker of two threads. */
final class SharingBench {
  private static final double WINDOW_SECONDS = 20;

  private SharingBench() {}

  static void run() throws IOException {
    smallJobs();
    shares();
  }

  private static Job.Builder dice() {
    return Job.of(ModelSource.builtIn("dice-1994"));
  }

  /** Every evaluation takes as long as any other. */
  static Job.Builder endless() {
    return dice().method("de").option("variant", "de2").option("tolerance", "0");
  }

  private static void smallJobs() throws IOException {
    Job sweep =
        dice().sweep("theta3", IntStream.range(0, 1000).mapToObj(k -> k * 3e-5).toList()).build();
    try (Farm farm = new Farm("-Xmx512m");
        MasterClient bob = farm.addUser("bob")) {
      String unstarted = farm.submit(sweep).getId();
      Rows.atMost(
          "Seconds to cancel a sweep of 1,000 that never started",
          "",
          "",
          Measure.seconds(() -> cancel(farm, unstarted)),
          1);
      farm.addWorkers(1, "--threads=2");
      List<JobSummary> sweeps = Stream.generate(() -> farm.submit(sweep)).limit(4).toList();
      smallJob(farm, bob, "of another user, beside four sweeps of 1,000");
      smallJob(farm, farm.client(), "of the same user, beside those");
      sweeps.forEach(job -> cancel(farm, job.getId()));
      IntStream.range(0, 40).forEach(seed -> farm.submit(endless().seed(seed).build()));
      smallJob(farm, bob, "of another user, beside 40 long jobs");
      smallJob(farm, farm.client(), "of the same user, beside those");
    }
  }

  private static void cancel(Farm farm, String id) {
    farm.client().call(stub -> stub.cancelJob(MasterClient.request(id)));
  }

  private static void smallJob(Farm farm, MasterClient user, String setting) {
    Threads.sleep(3);
    double slowest =
        IntStream.range(0, 5)
            .mapToDouble(
                seed ->
                    Measure.seconds(() -> farm.await(Farm.submit(user, dice().seed(seed).build()))))
            .max()
            .orElseThrow();
    Rows.atMost("Seconds for dice-1994 " + setting, "the slowest of 5", "", slowest, 3);
  }

  private static void shares() throws IOException {
    for (int threads : new int[] {1, 2}) {
      try (Farm farm = new Farm("-Xmx512m");
          MasterClient bob = farm.addUser("bob")) {
        farm.addWorkers(1, "--threads=" + threads);
        List<JobSummary> many =
            IntStream.range(0, 6)
                .mapToObj(seed -> farm.submit(endless().seed(seed).build()))
                .toList();
        String one = Farm.submit(bob, endless().build()).getId();
        Threads.sleep(5);
        LongSupplier ofMany =
            () -> many.stream().mapToLong(job -> farm.evaluations(job.getId())).sum();
        long[] before = {farm.evaluations(one), ofMany.getAsLong()};
        Threads.sleep(WINDOW_SECONDS);
        double ratio =
            (double) (farm.evaluations(one) - before[0])
                / (double) (ofMany.getAsLong() - before[1]);
        Rows.atMost(
            "A user with one job and a user with six, on "
                + threads
                + " threads: the gap in their work",
            Rows.figure(ratio) + " to 1",
            "",
            Math.abs(ratio - 1),
            0.1);
      }
    }
  }
}
