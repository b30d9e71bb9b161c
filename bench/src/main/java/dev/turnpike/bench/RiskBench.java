package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/** Hazards and recursive models: the whole cold command, a peer on a grid, and a second worker. */
final class RiskBench {
  private static final String HAZARD = "dice-1994-hazard";

  private RiskBench() {}

  static void run() throws IOException {
    cold(HAZARD + ", 1,128 nodes", 2, HAZARD);
    cold("The same with 20,100 nodes", 10, HAZARD, "--set=horizon=200");
    for (String name : List.of("brock-mirman", "rbc", "lq4", "income")) {
      cold(name, 3, "examples/recursive/" + name + ".model");
    }
    growthOfATree();
    againstAGrid();
    onWorkers();
  }

  private static void cold(String label, double target, String... arguments) {
    double seconds =
        Measure.inTurns(0, 3, () -> Measure.seconds(() -> Measure.cold("", arguments)))[0];
    Rows.atMost(label + ", cold, in seconds", Rows.time(seconds), "", seconds, target);
  }

  private static void growthOfATree() {
    IntFunction<Runnable> solve =
        horizon ->
            () ->
                Measure.solve(
                    Job.of(ModelSource.builtIn(HAZARD)).set("horizon", horizon).build(), 1);
    double[] seconds =
        Measure.inTurns(
            1, 3, () -> Measure.seconds(solve.apply(100)), () -> Measure.seconds(solve.apply(400)));
    Rows.row(
        "Time for 80,200 nodes, on one thread",
        Rows.time(seconds[1]),
        Rows.time(seconds[0]) + " for 5,050",
        Rows.figure(seconds[1] / seconds[0]),
        "about 16");
    double[] heap = {
      Measure.mostHeap(seconds[0], solve.apply(100)), Measure.mostHeap(seconds[1], solve.apply(400))
    };
    Rows.row(
        "The most heap in use",
        Rows.figure(heap[1] / 1e6) + " MB",
        Rows.figure(heap[0] / 1e6) + " MB",
        Rows.figure(heap[1] / heap[0]),
        "about 16, or less");
  }

  /** The grid is not simulated, so neither is ours. */
  private static void againstAGrid() throws IOException {
    Job job =
        Job.of(new ModelSource("rbc", Files.readString(Path.of("examples/recursive/rbc.model"))))
            .option("simulations", "1")
            .build();
    double[] seconds =
        Measure.inTurns(
            5,
            7,
            () -> Measure.seconds(() -> Measure.solve(job, 1)),
            () -> Measure.seconds(PlainRbc::solve));
    Rows.atLeast(
        "rbc on one thread, warm, against value iteration on a grid",
        Rows.time(seconds[0]),
        Rows.time(seconds[1]),
        seconds[1] / seconds[0],
        10);
    double[] errors =
        DoubleStream.of(Measure.solve(job, 1).objective(), PlainRbc.solve())
            .map(value -> Math.abs(value - PlainRbc.exact()))
            .toArray();
    Rows.atMost(
        "Its distance from the closed form",
        Rows.figure(errors[0]),
        Rows.figure(errors[1]),
        errors[0] / errors[1],
        1);
  }

  private static void onWorkers() throws IOException {
    Job job =
        Job.of(TestModels.source("three-countries"))
            .option("quadrature", "6")
            .option("max_nodes", "1457")
            .build();
    double[] seconds = new double[2];
    for (int workers = 1; workers <= 2; workers++) {
      try (Farm farm = new Farm()) {
        farm.addWorkers(workers, "--threads=1");
        seconds[workers - 1] = farm.seconds(job);
      }
    }
    Rows.atLeast(
        "Six states and three shocks, on two one-thread workers",
        Rows.time(seconds[1]),
        Rows.time(seconds[0]) + " on one",
        seconds[0] / seconds[1],
        1.6);
  }
}
