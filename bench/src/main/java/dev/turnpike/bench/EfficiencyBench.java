package dev.turnpike.bench;

import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** How busy the workers are kept: the ideal time over the time taken. */
final class EfficiencyBench {
  private static final String PYTHON = "/usr/bin/python3";
  private static final String SLEEPER = PYTHON + " bench/peers/sleeper.py";
  private static final ModelSource MODEL =
      new ModelSource(
          "sleeper", "variable a in [0, 1]\nvariable b in [0, 1]\nminimize external(\"sleeper\")");
  private static final int POPULATION = 128;
  private static final int GENERATIONS = 30;

  private EfficiencyBench() {}

  /** Where one master runs out. */
  static void scale() throws IOException {
    for (int[] shape : new int[][] {{1000, 1}, {4000, 1}, {500, 4}}) {
      int size = shape[0] * shape[1];
      double efficiency = simulated(1000, 1, 0, shape[0], shape[1], 40_000 / size);
      Rows.atLeast(
          "Efficiency of 1,000 simulated workers, 1 s a point, "
              + shape[1]
              + " x "
              + shape[0]
              + " members",
          Rows.figure(efficiency),
          "the ideal, 1",
          efficiency,
          0.95);
    }
    double busiest = simulated(1000, 0.01, 0, 1000, 2, 100);
    Rows.row(
        "The most tasks a second: 1,000 simulated workers, 10 ms a point",
        Rows.figure(busiest * 1000 / 0.01),
        "",
        "",
        "");
    for (double seconds : new double[] {0.01, 0.1, 1}) {
      for (double delay : new double[] {0, 0.002, 0.02}) {
        double efficiency = simulated(16, seconds, delay, 64, 1, (int) Math.max(3, 1 / seconds));
        Rows.row(
            "Efficiency of 16 simulated workers, "
                + Rows.time(seconds)
                + " a point, population 64, "
                + Rows.time(delay)
                + " each way",
            Rows.figure(efficiency),
            "the ideal, 1",
            Rows.figure(efficiency),
            "");
      }
    }
  }

  static void run() throws IOException {
    double point = sleeperSeconds();
    Rows.row("One point of the program by itself", Rows.time(point), "", "", "");
    double ideal = POPULATION * GENERATIONS * point / 8;
    double ours;
    try (Farm farm = new Farm()) {
      farm.addWorkers(8, "--threads=1", "--program=sleeper=" + SLEEPER);
      ours = ideal / Measure.inTurns(4, 3, () -> farm.seconds(job(POPULATION, 1, GENERATIONS)))[0];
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
        0.95);
  }

  /**
   * A sleep of 10 ms takes a little longer, wherever it runs. The difference of two runs leaves out
   * Python's start.
   */
  private static double sleeperSeconds() {
    double[] seconds = Measure.inTurns(0, 3, () -> sleeperAlone(10), () -> sleeperAlone(310));
    return (seconds[1] - seconds[0]) / 300;
  }

  private static double sleeperAlone(int points) {
    String requests = "yes '{\"id\": 1, \"x\": {\"a\": 0.5, \"b\": 0.5}}' | head -n " + points;
    return Measure.seconds(() -> Measure.output(Map.of(), "sh", "-c", requests + " | " + SLEEPER));
  }

  private static double simulated(
      int workers, double seconds, double delay, int population, int islands, int generations)
      throws IOException {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    try (Farm farm = new Farm("-Xmx512m");
        DelayLine line = new DelayLine(farm.connection().address().port(), delay)) {
      farm.addWorkers(0);
      Connection connection =
          delay == 0
              ? farm.connection()
              : new Connection(line.address(), Tls.NONE, farm.connection().token());
      List<ManagedChannel> channels =
          Stream.generate(() -> connection.channel().directExecutor().build())
              .limit(workers)
              .toList();
      farm.awaitWorkers(
          channels.stream()
              .map(channel -> new SleepingWorker(channel, clock, seconds))
              .toList()
              .size());
      farm.seconds(job(population, islands, Math.max(1, generations / 2)));
      double efficiency =
          seconds
              * population
              * islands
              * generations
              / workers
              / farm.seconds(job(population, islands, generations));
      clock.shutdownNow();
      channels.forEach(ManagedChannel::shutdownNow);
      return efficiency;
    }
  }

  private static Job job(int population, int islands, int generations) {
    return Job.of(MODEL)
        .method("de")
        .option("population", "" + population)
        .option("common_seed", "true")
        .islands(islands)
        .evaluations((long) population * islands * generations)
        .build();
  }
}
