package dev.turnpike.bench;

import dev.turnpike.bench.costly.Peers;
import dev.turnpike.bench.costly.Solve;
import dev.turnpike.bench.costly.TestProblem;
import dev.turnpike.bench.costly.TestProblems;
import dev.turnpike.common.Threads;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.findings.Noise;
import dev.turnpike.solver.run.EvaluationTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Evaluations beside NLopt and SciPy, noise, busy threads, and the method's own work. */
final class CostlyBench {
  private static final int SEEDS = 5;
  private static final int NOISY_SEEDS = 20;
  private static final int MOST_EVALUATIONS = 5000;
  private static final int THREADS = 64;
  private static final int PARALLEL = 3 * THREADS;

  private CostlyBench() {}

  static void run() throws IOException {
    evaluations();
    noise();
    busyThreads();
    timeToAnswer();
    ownWork();
  }

  private static List<Solve> solve(
      TestProblem problem, int parallel, boolean residuals, boolean toTheEnd) {
    return IntStream.rangeClosed(1, SEEDS)
        .parallel()
        .mapToObj(
            seed ->
                Solve.of(
                    problem,
                    Job.of(problem.model())
                        .seed(seed)
                        .option("parallel", Integer.toString(parallel)),
                    new Solve.Program(residuals, 0),
                    toTheEnd))
        .toList();
  }

  private static double count(List<Solve> runs) {
    return Measure.median(runs.stream().mapToDouble(Solve::solvedAt));
  }

  private static void evaluations() throws IOException {
    List<Double> plain = new ArrayList<>();
    List<Double> squares = new ArrayList<>();
    List<Double> stops = new ArrayList<>();
    long wrong = 0;
    for (TestProblem problem : TestProblems.ALL) {
      Map.Entry<String, Double> peer = bestPeer(problem);
      List<Solve> runs = solve(problem, 1, false, true);
      wrong += runs.stream().filter(run -> Double.isInfinite(run.solvedAt())).count();
      plain.add(count(runs) / peer.getValue());
      double end =
          Measure.median(
              runs.stream().mapToDouble(run -> (double) run.result().orElseThrow().evaluations()));
      stops.add(end / count(runs));
      String ours = Rows.figure(count(runs)) + ", and stops at " + Numbers.exact(end);
      if (problem.isSquares()) {
        double own = count(solve(problem, 1, true, false));
        squares.add(own / peer.getValue());
        ours += "; " + Rows.figure(own) + " with residuals";
      }
      Rows.atMost(
          problem.name(),
          ours,
          Numbers.exact(peer.getValue()) + " by " + peer.getKey(),
          count(runs) / peer.getValue(),
          4);
    }
    Rows.atMost("Geometric mean", "", "", geometricMean(plain), 1.5);
    Rows.atMost("The same, with residuals", "", "", geometricMean(squares), 0.75);
    Rows.atMost("The highest ratio, with residuals", "", "", Collections.max(squares), 2);
    Rows.atMost("The latest stop, over the count", "", "", Collections.max(stops), 10);
    Rows.atMost("Runs that stop short of the optimum", "", "", (double) wrong, 0);
  }

  private static Map.Entry<String, Double> bestPeer(TestProblem problem) throws IOException {
    Map.Entry<String, Double> best = Map.entry("none", (double) MOST_EVALUATIONS);
    for (String solver : Peers.of(problem)) {
      double[] counts = new double[SEEDS];
      for (int seed = 1; seed <= SEEDS; seed++) {
        counts[seed - 1] = Peers.solvedAt(problem, solver, seed, best.getValue().intValue());
      }
      double median = Measure.median(DoubleStream.of(counts));
      best = median < best.getValue() ? Map.entry(solver, median) : best;
    }
    return best;
  }

  private static double geometricMean(List<Double> values) {
    return StrictMath.exp(values.stream().mapToDouble(StrictMath::log).average().orElseThrow());
  }

  private static void noise() {
    TestProblem problem = TestProblems.HARTMANN;
    double[] gaps = new double[NOISY_SEEDS];
    int honest = 0;
    for (int seed = 1; seed <= NOISY_SEEDS; seed++) {
      Result result =
          Solve.of(
                  problem,
                  Job.of(problem.model()).seed(seed).evaluations(1000),
                  new Solve.Program(false, 0.1),
                  true)
              .result()
              .orElseThrow();
      double truth =
          problem.objective(
              result.best().orElseThrow().decisions().values().stream()
                  .mapToDouble(value -> value[0])
                  .toArray());
      gaps[seed - 1] = (truth - problem.optimum()) / problem.firstGap();
      honest +=
          Math.abs(result.objective() - truth)
                  <= 3
                      * Findings.find(result.details(), Noise.class)
                          .flatMap(Noise::standardError)
                          .orElseThrow()
              ? 1
              : 0;
    }
    Rows.atMost(
        "Noisy Hartmann 6: the median gap left after 1,000",
        DoubleStream.of(gaps).filter(gap -> gap <= 0.01).count() + " of 20 within 0.01",
        "",
        Measure.median(DoubleStream.of(gaps)),
        0.01);
    Rows.atLeast("Seeds of 20 within three standard errors", "", "", honest, 19);
  }

  /** On real processes, over the whole job. */
  private static void busyThreads() throws IOException {
    Path folder = Files.createTempDirectory("bench");
    Path model =
        Files.writeString(
            folder.resolve("m.model"),
            "variable x[i] in [-5, 10] for i in 1..10\nminimize external(\"f\")");
    Result result =
        Measure.cold(
            "",
            model.toString(),
            "--program=f=/usr/bin/python3 bench/peers/uneven.py",
            "--threads=" + THREADS,
            "--option=parallel=" + PARALLEL,
            "--evaluations=6000",
            "--out=" + folder);
    double busy =
        Files.readAllLines(folder.resolve(EvaluationTable.FILE)).stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
            .sum();
    Rows.atLeast(
        "Share of 64 threads that is busy, with times from 0.1 to 1 s",
        "",
        "",
        busy / (THREADS * result.seconds()),
        0.85);
  }

  private static void timeToAnswer() {
    List<Double> shares = new ArrayList<>();
    for (TestProblem problem :
        TestProblems.ALL.stream().filter(each -> each.dimension() >= 5).toList()) {
      double wide = count(solve(problem, PARALLEL, false, false));
      double narrow = count(solve(problem, 1, false, false));
      shares.add(clock(wide, THREADS, PARALLEL) / clock(narrow, 1, 1));
      Rows.atMost(
          problem.name() + ": time on 64 threads over that on one",
          Numbers.exact(wide) + " evaluations",
          Numbers.exact(narrow),
          shares.get(shares.size() - 1),
          0.25);
    }
    Rows.atMost("Geometric mean of those", "", "", geometricMean(shares), 0.25);
  }

  /**
   * When so many evaluations are in, on a simulated clock, with times that vary tenfold. The mean
   * of many draws.
   */
  private static double clock(double evaluations, int threads, int parallel) {
    return IntStream.range(0, 50)
        .mapToDouble(
            draw -> {
              RandomStream random = new Seed(draw).stream("times", 0);
              PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(threads, 0.0));
              double[] told = new double[(int) evaluations + 1];
              for (int i = 1; i < told.length; i++) {
                double end =
                    Math.max(free.remove(), told[Math.max(0, i - parallel)])
                        + StrictMath.pow(10, random.uniform());
                free.add(end);
                told[i] = Math.max(told[i - 1], end);
              }
              return told[told.length - 1];
            })
        .average()
        .orElseThrow();
  }

  /** All the time of a job that is kept going, since the function itself takes none. */
  private static void ownWork() {
    TestProblem problem = TestProblems.LONG_VALLEY;
    for (boolean residuals : new boolean[] {false, true}) {
      Job.Builder job =
          Job.of(problem.model())
              .option("parallel", "1")
              .option("agreement", "100")
              .evaluations(MOST_EVALUATIONS);
      double start = Threads.now();
      long points =
          Solve.of(problem, job, new Solve.Program(residuals, 0), true)
              .result()
              .orElseThrow()
              .evaluations();
      Rows.atMost(
          "Milliseconds a point at 20 decisions" + (residuals ? ", with residuals" : ""),
          "over " + Numbers.count(points) + " points",
          "",
          1e3 * (Threads.now() - start) / (double) points,
          50);
    }
  }
}
