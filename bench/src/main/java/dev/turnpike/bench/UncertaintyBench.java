package dev.turnpike.bench;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.run.Study;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;

/** How a choice under uncertainty scales, with its states and with the workers. */
final class UncertaintyBench {
  private UncertaintyBench() {}

  static void run() throws IOException {
    double[] each = Measure.inTurns(5, 15, evaluation(100), evaluation(1000));
    Rows.row(
        "One evaluation of dice-1994 in 1,000 states",
        Rows.time(each[1]),
        Rows.time(each[0]) + " in 100",
        Rows.figure(each[1] / each[0]),
        "about 10");
    try (Farm one = new Farm();
        Farm two = new Farm()) {
      one.addWorkers(1, "--threads=1");
      two.addWorkers(2, "--threads=1");
      speedUp("dice-1994", 24_000, one, two);
      speedUp("dice-2016r", 12_000, one, two);
    }
  }

  /** Two local threads show how much the machine's second core can give at all. */
  private static void speedUp(String model, int evaluations, Farm one, Farm two) {
    Job.Builder search =
        uncertain(model, 200).method("de").option("population", "400").evaluations(evaluations);
    Job local = search.build();
    Job job = search.placement(Placement.TRIALS).build();
    double[] seconds =
        Measure.inTurns(
            3,
            5,
            () -> two.seconds(job),
            () -> one.seconds(job),
            () -> Measure.seconds(() -> Measure.solve(local, 2)),
            () -> Measure.seconds(() -> Measure.solve(local, 1)));
    Rows.atLeast(
        model + " in 200 states as `trials`, on two one-thread workers",
        Rows.time(seconds[0]),
        Rows.time(seconds[1]) + " on one",
        seconds[1] / seconds[0],
        1.6);
    Rows.row(
        "The same on two local threads",
        Rows.time(seconds[2]),
        Rows.time(seconds[3]) + " on one",
        Rows.figure(seconds[3] / seconds[2]),
        "");
  }

  private static DoubleSupplier evaluation(int states) {
    Problem problem = Study.of(uncertain("dice-1994", states).build()).problem();
    Evaluator evaluator = problem.evaluator();
    Batch<?> batch = new Batch.Scores(Measure.points(problem, 100));
    return () -> Measure.seconds(() -> evaluator.evaluate(batch)) / batch.size();
  }

  private static Job.Builder uncertain(String model, int states) {
    return Job.of(ModelSource.builtIn(model))
        .uncertain(
            new Uncertainty(
                Map.of(),
                List.of(),
                Map.of("sensitivity", "uniform(2, 5)"),
                states,
                OptionalDouble.empty(),
                false));
  }
}
