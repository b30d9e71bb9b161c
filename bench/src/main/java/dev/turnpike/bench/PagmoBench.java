package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import java.io.IOException;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The main job against pagmo's de1220, whose objective is compiled C++. */
final class PagmoBench {
  private static final String PEER = "bench/target/pagmo_dice";
  private static final double OPTIMUM = 26403.9887618;
  private static final int SEEDS = 10;
  private static final int SUBMISSION = 6;

  private PagmoBench() {}

  static void run() throws IOException {
    compare("", "-march=native", "");
    compare(", with AVX2", "-march=haswell", "-XX:UseAVX=2");
  }

  private static void compare(String label, String target, String options) throws IOException {
    Measure.output(
        Map.of(),
        "g++",
        "-O3",
        target,
        "-o",
        PEER,
        "bench/peers/pagmo_dice.cpp",
        "-lpagmo",
        "-lboost_serialization",
        "-ltbb",
        "-pthread");
    evaluationRate(label, options);
    timeToOptimum(label, options);
  }

  private static void evaluationRate(String label, String options) {
    double[] seconds =
        Measure.inTurns(
            0,
            7,
            () -> {
              Result result =
                  Measure.cold(
                      options, "dice-1994", "--method=de", "--threads=1", "--evaluations=3000000");
              return result.seconds() / result.evaluations();
            },
            () -> {
              double[] peer = peer(1, 500_000, Double.MAX_VALUE);
              return peer[0] / peer[1];
            });
    Rows.atLeast(
        "The cold `de` command on one thread, for each evaluation" + label,
        Rows.time(seconds[0]),
        Rows.time(seconds[1]),
        seconds[1] / seconds[0],
        3);
  }

  /** A run of pagmo that misses counts only the time that it had, which is in its favour. */
  private static void timeToOptimum(String label, String options) throws IOException {
    double[] peers = new double[SEEDS];
    double[] colds = new double[SEEDS];
    int reached = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      double[] peer = peer(seed, 1_000_000, OPTIMUM - 1e-4);
      reached += peer[2] >= OPTIMUM - 1e-4 ? 1 : 0;
      peers[seed - 1] = peer[0];
      colds[seed - 1] = coldRun(seed, options);
    }
    double peer = Measure.median(DoubleStream.of(peers));
    double cold = Measure.median(DoubleStream.of(colds));
    double served =
        Measure.median(DoubleStream.of(served(options), served(options), served(options)));
    String peerText = Rows.time(peer) + " to 1e-4, reached in " + reached + " of " + SEEDS;
    Rows.atMost(
        "The whole cold command, with no target" + label,
        Rows.time(cold),
        peerText,
        cold / peer,
        0.25);
    Rows.atMost(
        "To 1e-6 through a new master and one worker, its sixth job" + label,
        Rows.time(served),
        "the same",
        served / peer,
        0.025);
  }

  private static double served(String options) throws IOException {
    try (Farm farm = new Farm("-Xmx256m " + options)) {
      farm.addWorkers(1);
      double seconds = 0;
      for (int seed = 1; seed <= SUBMISSION; seed++) {
        Job job =
            Job.of(ModelSource.builtIn("dice-1994")).seed(seed).target(OPTIMUM - 1e-6).build();
        seconds =
            Measure.seconds(
                () ->
                    Measure.require(
                        farm.await(farm.submit(job)).getObjective() >= OPTIMUM - 1e-6,
                        "the target to be reached"));
      }
      return seconds;
    }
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
}
