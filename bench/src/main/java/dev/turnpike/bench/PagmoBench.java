package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The main job against pagmo's de1220, whose objective is compiled C++. */
final class PagmoBench {
  private static final String PEER = "bench/target/pagmo_dice";
  private static final double OPTIMUM = 26403.9887618;
  private static final int SEEDS = 10;
  private static final int RATE_EVALUATIONS = 300_000;

  private PagmoBench() {}

  static void run() {
    Measure.output(
        Map.of(),
        "g++",
        "-O3",
        "-march=native",
        "-o",
        PEER,
        "bench/peers/pagmo_dice.cpp",
        "-lpagmo",
        "-lboost_serialization",
        "-ltbb",
        "-pthread");
    evaluationRate("default population", dice().method("de").evaluations(RATE_EVALUATIONS).build());
    evaluationRate(
        "population 100",
        dice().method("de").option("population", "100").evaluations(RATE_EVALUATIONS).build());
    timeToOptimum();
  }

  private static void evaluationRate(String label, Job job) {
    double[] seconds =
        Measure.inTurns(
            3,
            15,
            () -> {
              Result result = Measure.solve(job, 1);
              return result.seconds() / result.evaluations();
            },
            () -> {
              double[] peer = peer(1, RATE_EVALUATIONS, Double.MAX_VALUE);
              return peer[0] / peer[1];
            });
    Rows.atLeast(
        "`de` on one thread, for each evaluation, " + label,
        Rows.time(seconds[0]),
        Rows.time(seconds[1]),
        seconds[1] / seconds[0],
        2.5);
  }

  /** A run of pagmo that misses counts only the time that it had, which is in its favour. */
  private static void timeToOptimum() {
    IntStream.rangeClosed(101, 120).forEach(PagmoBench::warmRun);
    List<double[]> rounds = new ArrayList<>();
    int reached = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      double[] peer = peer(seed, 1_000_000, OPTIMUM - 1e-4);
      reached += peer[2] >= OPTIMUM - 1e-4 ? 1 : 0;
      // The warm run goes last: this process goes on compiling after it, on a core that a cold run
      // needs.
      double cold = coldRun(seed, "");
      double small = coldRun(seed, "-Xmx256m");
      rounds.add(new double[] {peer[0], warmRun(seed), cold, small});
    }
    double[] medians =
        IntStream.range(0, 4)
            .mapToDouble(k -> Measure.median(rounds.stream().mapToDouble(round -> round[k])))
            .toArray();
    String peerText = Rows.time(medians[0]) + " to 1e-4, reached in " + reached + " of " + SEEDS;
    Rows.atMost(
        "Median time to within 1e-6, warm",
        Rows.time(medians[1]),
        peerText,
        medians[1] / medians[0],
        0.1);
    Rows.atMost(
        "The whole cold command, with no target",
        Rows.time(medians[2]),
        "the same",
        medians[2] / medians[0],
        0.5);
    Rows.atMost(
        "The same in a 256 MB heap",
        Rows.time(medians[3]),
        "the same",
        medians[3] / medians[0],
        0.5);
  }

  private static double warmRun(int seed) {
    Job job = dice().seed(seed).target(OPTIMUM - 1e-6).build();
    return Measure.seconds(
        () ->
            Measure.require(
                Measure.solve(job, 2).stop().equals("target"), "the target to be reached"));
  }

  private static double coldRun(int seed, String options) {
    return Measure.seconds(
        () ->
            Measure.require(
                Measure.output(
                        Map.of("TURNPIKE_JAVA_OPTS", options),
                        "./turnpike",
                        "run",
                        "dice-1994",
                        "--seed",
                        "" + seed)
                    .contains("26403.988761"),
                "the optimum"));
  }

  private static double[] peer(int seed, int evaluations, double target) {
    return Measure.numbers(PEER, "" + seed, "" + evaluations, "" + target);
  }

  private static Job.Builder dice() {
    return Job.of(ModelSource.builtIn("dice-1994"));
  }
}
