package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
/** The main job against pagmo's de1220, whose objective is compiled C++. */
final class PagmoBench {
  private static final String PEER = "bench/target/pagmo_dice";
  private static final double OPTIMUM = 26403.9887618;
  private static final int SEEDS = 10;
  private static final int RATE_EVALUATIONS = 300_000;

  private PagmoBench() {}

  static void run() {
    Measure.output(Map.of(), "g++", "-O3", "-march=native", "-o", PEER, "bench/peers/pagmo_dice.cpp", "-lpagmo", "-lboost_serialization", "-ltbb", "-pthread");
    evaluationRate("default population", dice().method("de").evaluations(RATE_EVALUATIONS).build());
    evaluationRate("population 100", dice().method("de").option("population", "100").evaluations(RATE_EVALUATIONS).build());
    timeToOptimum();
  }

  private static void evaluationRate(String label, Job job) {
    double[] seconds =
        Measure.inTurns(
            1,
            5,
            () -> {
              Result result = Measure.solve(job, 1);
              return result.seconds() / result.evaluations();
            },
            () -> {
              double[] peer = peer(1, RATE_EVALUATIONS, Double.MAX_VALUE);
              return peer[0] / peer[1];
            });
    Rows.atLeast("`de` on one thread, for each evaluation, " + label, Rows.time(seconds[0]), Rows.time(seconds[1]), seconds[1] / seconds[0], 2.5);
  }

  /** A run of pagmo that misses counts only the time that it had, which is in its favour. */
  private static void timeToOptimum() {
    List<double[]> runs = IntStream.rangeClosed(1, SEEDS).mapToObj(seed -> peer(seed, 1_000_000, OPTIMUM - 1e-4)).toList();
    double peer = Measure.median(runs.stream().mapToDouble(run -> run[0]));
    String peerText = Rows.time(peer) + " to 1e-4, reached in " + runs.stream().filter(run -> run[2] >= OPTIMUM - 1e-4).count() + " of " + SEEDS;
    IntToDoubleFunction warmRun =
        seed -> {
          Job job = dice().seed(seed).target(OPTIMUM - 1e-6).build();
          return Measure.seconds(() -> Measure.require(Measure.solve(job, 2).stop().equals("target"), "the target to be reached"));
        };
    IntStream.rangeClosed(101, 120).forEach(warmRun::applyAsDouble);
    double warm = Measure.median(IntStream.rangeClosed(1, SEEDS).mapToDouble(warmRun));
    Rows.atMost("Median time to within 1e-6, warm", Rows.time(warm), peerText, warm / peer, 0.1);
    double cold = Measure.median(IntStream.rangeClosed(1, SEEDS).mapToDouble(seed -> coldRun(seed, "")));
    Rows.atMost("The whole cold command, with no target", Rows.time(cold), "the same", cold / peer, 0.5);
    double small = Measure.median(IntStream.rangeClosed(1, SEEDS).mapToDouble(seed -> coldRun(seed, "-Xmx256m")));
    Rows.atMost("The same in a 256 MB heap", Rows.time(small), "the same", small / peer, 0.5);
  }

  private static double coldRun(int seed, String options) {
    return Measure.seconds(
        () -> Measure.require(Measure.output(Map.of("TURNPIKE_JAVA_OPTS", options), "./turnpike", "run", "dice-1994", "--seed", "" + seed).contains("26403.988761"), "the optimum"));
  }

  private static double[] peer(int seed, int evaluations, double target) {
    return Measure.numbers(PEER, "" + seed, "" + evaluations, "" + target);
  }

  private static Job.Builder dice() {
    return Job.of(ModelSource.builtIn("dice-1994"));
  }
}
