package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** How busy the workers are kept: the ideal time over the time taken. */
final class EfficiencyBench {
  private static final String PYTHON = "/usr/bin/python3";
  private static final ModelSource MODEL =
      new ModelSource(
          "sleeper", "variable a in [0, 1]\nvariable b in [0, 1]\nminimize external(\"sleeper\")");
  private static final int POPULATION = 128;
  private static final int GENERATIONS = 30;

  private EfficiencyBench() {}

  static void run() throws IOException {
    eightWorkers();
    manyWorkers();
  }

  private static void eightWorkers() throws IOException {
    double ideal = POPULATION * GENERATIONS * 0.01 / 8;
    double ours;
    try (Farm farm = new Farm()) {
      farm.addWorkers(8, "--threads=1", "--program=sleeper=" + PYTHON + " bench/peers/sleeper.py");
      ours = ideal / Measure.inTurns(4, 3, () -> farm.seconds(job(POPULATION, GENERATIONS)))[0];
    }
    double[] dask =
        Measure.numbers(
            PYTHON,
            "bench/peers/dask_generations.py",
            "" + POPULATION,
            "" + GENERATIONS,
            "1",
            "2",
            "4",
            "8",
            "16");
    String peer =
        "Dask: "
            + Rows.figure(ideal / dask[0])
            + " with a task a point, "
            + Rows.figure(ideal / DoubleStream.of(dask).min().orElseThrow())
            + " at its best chunking";
    Rows.atLeast(
        "Efficiency of 8 workers, 10 ms a point, population 128",
        Rows.figure(ours),
        peer,
        ours,
        0.85);
  }

  private static void manyWorkers() throws IOException {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    try (Farm farm = new Farm()) {
      farm.addWorkers(0);
      List<ManagedChannel> channels =
          Stream.generate(() -> farm.connection().channel().directExecutor().build())
              .limit(256)
              .toList();
      List<SleepingWorker> workers =
          channels.stream().map(channel -> new SleepingWorker(channel, clock)).toList();
      farm.awaitWorkers(workers.size());
      farm.seconds(job(256, 3));
      double efficiency = 20 / farm.seconds(job(256, 20));
      Rows.atLeast(
          "Efficiency of 256 simulated workers, 1 s a point, population 256",
          Rows.figure(efficiency),
          "the ideal, 1",
          efficiency,
          0.9);
      clock.shutdownNow();
      channels.forEach(ManagedChannel::shutdownNow);
    }
  }

  private static Job job(int population, int generations) {
    return Job.of(MODEL)
        .method("de")
        .option("population", "" + population)
        .evaluations((long) population * generations)
        .build();
  }
}
