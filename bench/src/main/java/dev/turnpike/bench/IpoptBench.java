package dev.turnpike.bench;

import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Two long models against Ipopt with exact sparse derivatives, each on one thread. */
final class IpoptBench {
  private static final String PEER = "bench/target/ipopt_growth";
  private static final int[] PERIODS = {500, 5_000, 50_000};
  private static final double SAME_OPTIMUM = 2e-8;

  /** Warm-up solves, counted in periods. */
  private static final int WARM_UP = 300_000;

  private record Solve(double objective, double seconds) {}

  private IpoptBench() {}

  static void run() {
    Measure.output(
        Map.of(),
        "sh",
        "-c",
        "g++ -O3 -march=native -std=c++17 bench/peers/ipopt_growth.cpp $(pkg-config --cflags ipopt) -lipopt -o "
            + PEER);
    for (String model : List.of("climate-ramsey", "van-der-pol")) {
      IntStream.of(PERIODS).forEach(periods -> compare(model, periods));
      double small = mostHeap(model, PERIODS[1]);
      double large = mostHeap(model, PERIODS[2]);
      Rows.row(
          model + ": the most heap in use at 50,000 periods",
          Rows.figure(large / 1e6) + " MB",
          Rows.figure(small / 1e6) + " MB at 5,000",
          Rows.figure(large / small),
          "about 10, or less");
    }
  }

  private static void compare(String model, int periods) {
    String label = model + ", " + Numbers.count(periods) + " periods: ";
    double optimum = ipopt(model, periods).objective();
    for (int done = 0; done < WARM_UP; done += periods) {
      local(model, periods);
    }
    // The warm solve goes last, as this process may go on compiling after it.
    double[] seconds =
        Measure.inTurns(
            0,
            periods < PERIODS[2] ? 7 : 3,
            () -> ipopt(model, periods).seconds(),
            () -> secondsTo(optimum, coldAuto(model, periods)),
            () ->
                Measure.median(
                    DoubleStream.generate(() -> secondsTo(optimum, local(model, periods)))
                        .limit(3)));
    String peer = Rows.time(seconds[0]);
    Rows.atLeast(label + "`local`, warm", Rows.time(seconds[2]), peer, seconds[0] / seconds[2], 15);
    String cold = label + "`auto`, cold, in 512 MB";
    if (periods == PERIODS[0]) {
      Rows.row(cold, Rows.time(seconds[1]), peer, Rows.figure(seconds[0] / seconds[1]), "");
    } else {
      Rows.atLeast(cold, Rows.time(seconds[1]), peer, seconds[0] / seconds[1], 1);
    }
  }

  private static double secondsTo(double optimum, Solve solve) {
    Measure.require(
        Math.abs(solve.objective() / optimum - 1) <= SAME_OPTIMUM,
        optimum + ", not " + solve.objective());
    return solve.seconds();
  }

  private static Solve ipopt(String model, int periods) {
    String[] words = Measure.output(Map.of(), PEER, model, "" + periods).strip().split(" ", -1);
    return new Solve(Double.parseDouble(words[1]), Double.parseDouble(words[3]));
  }

  private static Solve local(String model, int periods) {
    Job job = Job.of(TestModels.source(model)).set("N", periods).method("local").build();
    return solve(Measure.solve(job, 1));
  }

  private static Solve coldAuto(String model, int periods) {
    return solve(
        Measure.cold("-Xmx512m", TestModels.path(model), "--set=N=" + periods, "--threads=1"));
  }

  private static Solve solve(Result result) {
    return new Solve(result.best().orElseThrow().objective(), result.seconds());
  }

  private static double mostHeap(String model, int periods) {
    return Measure.mostHeap(local(model, periods).seconds(), () -> local(model, periods));
  }
}
