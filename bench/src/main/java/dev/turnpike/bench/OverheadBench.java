package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import java.io.IOException;
import java.util.List;

/** What a warm cluster on loopback costs a cheap model, against a warm local process. */
final class OverheadBench {
  private static final int EVALUATIONS = 512 * 400;

  private OverheadBench() {}

  static void run() throws IOException {
    try (Farm one = new Farm();
        Farm two = new Farm();
        Farm wide = new Farm()) {
      wide.addWorkers(1, "--threads=2");
      one.addWorkers(1, "--threads=1");
      two.addWorkers(2, "--threads=1");
      trialVectors(one);
      cheapJob("`de`", dice().method("de").evaluations(EVALUATIONS).build(), 20, wide, two);
      // The code that runs once for each job is the last to be compiled.
      cheapJob("`auto`", dice().build(), 20, wide, two);
      cheapJob("`auto`", dice().build(), 200, wide, two);
      Job islands =
          dice().method("de").islands(4).option("population", "100").evaluations(1_000_000).build();
      double[] seconds =
          Measure.inTurns(3, 9, () -> two.seconds(islands), () -> one.seconds(islands));
      Rows.atLeast(
          "Four islands on two one-thread workers",
          Rows.time(seconds[0]),
          Rows.time(seconds[1]) + " on one",
          seconds[1] / seconds[0],
          1.6);
    }
  }

  private static void trialVectors(Farm farm) {
    Job.Builder job = dice().method("de").option("population", "512").evaluations(EVALUATIONS);
    Job local = job.build();
    Job shipped = job.placement(Placement.TRIALS).build();
    double[] seconds =
        Measure.inTurns(
            5,
            7,
            () -> farm.seconds(shipped) / EVALUATIONS,
            () -> Measure.seconds(() -> Measure.solve(local, 1)) / EVALUATIONS);
    double overhead = seconds[0] - seconds[1];
    Rows.row(
        "A trial vector of dice-1994 sent to a worker, population 512",
        Rows.time(seconds[0]),
        Rows.time(seconds[1]) + " locally",
        Rows.time(overhead) + " more",
        "at most 20 µs more" + (overhead <= 20e-6 ? "" : ", MISSED"));
  }

  private static void cheapJob(String method, Job job, int warmUps, Farm wide, Farm two) {
    double[] seconds =
        Measure.inTurns(
            warmUps,
            15,
            () -> wide.seconds(job),
            () -> two.seconds(job),
            () -> Measure.seconds(() -> Measure.solve(job, 2)));
    List<String> farms = List.of("one two-thread worker", "two one-thread workers");
    for (int i = 0; i < farms.size(); i++) {
      Rows.atMost(
          method + " on dice-1994 after " + warmUps + " like jobs, " + farms.get(i),
          Rows.time(seconds[i]),
          Rows.time(seconds[2]) + " locally on two threads",
          seconds[i] / seconds[2],
          1.25);
    }
  }

  private static Job.Builder dice() {
    return Job.of(ModelSource.builtIn("dice-1994"));
  }
}
