package dev.turnpike.bench;

import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.findings.Front;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** Games and fronts by the whole cold command, and {@code nsga2} against pagmo's. */
final class GamesBench {
  private static final String PEER = "bench/target/pagmo_nsga2";
  private static final int EVALUATIONS = 25_000;
  private static final int SEEDS = 11;
  private static final double CORNER = 1.1;

  private GamesBench() {}

  static void run() {
    cold("six-regions", 2119.91239, 5, "six-regions");
    cold(
        "The 30 points of the DICE front",
        4517.314681,
        5,
        "examples/dice/2016r-front.model",
        "--option=points=30");
    String rice = System.getenv("TURNPIKE_RICE");
    if (rice == null) {
      System.out.println(
          "RICE-2010 is skipped: its data are not part of the project. Set TURNPIKE_RICE to its model file.");
    } else {
      cold("RICE-2010, cooperative", 2309.62096, 5, rice, "--coalition=all");
      cold("RICE-2010, Nash with its certificate", 2305.05683, 20, rice);
    }
    againstPagmo();
  }

  private static void cold(String label, double objective, double target, String... arguments) {
    double seconds =
        Measure.inTurns(
            0,
            3,
            () ->
                Measure.seconds(
                    () ->
                        Measure.require(
                            Math.abs(Measure.cold("", arguments).objective() - objective) < 1e-4,
                            "the known objective")))[0];
    Rows.atMost(label + ", in seconds", Rows.time(seconds), "", seconds, target);
  }

  private static void againstPagmo() {
    Measure.output(
        Map.of(),
        "g++",
        "-O3",
        "-march=native",
        "-o",
        PEER,
        "bench/peers/pagmo_nsga2.cpp",
        "-lpagmo",
        "-lboost_serialization",
        "-ltbb",
        "-pthread");
    Job.Builder job = Job.of(TestModels.source("zdt1")).method("nsga2").evaluations(EVALUATIONS);
    List<double[]> rounds = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      double[] peer = Measure.numbers(PEER, "" + seed, "" + EVALUATIONS);
      Result cold =
          Measure.cold(
              "",
              TestModels.path("zdt1"),
              "--method=nsga2",
              "--evaluations=" + EVALUATIONS,
              "--threads=1",
              "--seed=" + seed);
      rounds.add(new double[] {peer[0], peer[1], cold.seconds(), hypervolume(cold), 0});
    }
    for (int seed = 1; seed <= SEEDS; seed++) {
      rounds.get(seed - 1)[4] = Measure.solve(job.seed(seed).build(), 1).seconds();
    }
    IntToDoubleFunction median =
        k -> Measure.median(rounds.stream().mapToDouble(round -> round[k]));
    double peer = median.applyAsDouble(0);
    Rows.atLeast(
        "`nsga2` on ZDT1, one thread, warm",
        Rows.time(median.applyAsDouble(4)),
        Rows.time(peer),
        peer / median.applyAsDouble(4),
        1);
    Rows.atLeast(
        "The same, cold",
        Rows.time(median.applyAsDouble(2)),
        Rows.time(peer),
        peer / median.applyAsDouble(2),
        1);
    Rows.row(
        "Its hypervolume",
        Numbers.rounded(median.applyAsDouble(3), 5),
        Numbers.rounded(median.applyAsDouble(1), 5),
        "",
        "");
  }

  private static double hypervolume(Result result) {
    double volume = 0;
    double above = CORNER;
    for (Front.Member point : Findings.find(result.details(), Front.class).orElseThrow().front()) {
      double lower = Math.min(above, point.objectives()[1]);
      volume += (CORNER - point.objectives()[0]) * (above - lower);
      above = lower;
    }
    return volume;
  }
}
