package dev.turnpike.bench;

import com.sun.management.ThreadMXBean;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The batch kernel on one thread: against plain Java, and against itself on a longer horizon. */
final class KernelBench {
  private static final int POINTS = 256;
  private static final int REPEATS = 20;

  /**
   * The arithmetic in an evaluation of dice-1994. Each period has 48 plain operations, 3 logarithms
   * of 13 operations each, and 2 exponentials of 22.
   */
  private static final int OPERATIONS = 47 * (48 + 3 * 13 + 2 * 22);

  private KernelBench() {}

  static void run() {
    againstPlainJava();
    growth("evaluation", Batch.Scores::new);
    growth("gradient", points -> new Batch.Slopes(points, new int[points.length], new double[0]));
  }

  private static void againstPlainJava() {
    Problem problem = dice(47);
    Evaluator evaluator = problem.evaluator();
    Batch<?> batch = new Batch.Scores(Measure.points(problem, POINTS));
    PlainDice plain = new PlainDice();
    double[][] costs = evaluator.evaluate(batch);
    Runnable plainBatch =
        () -> {
          for (int i = 0; i < POINTS; i++) {
            Measure.require(
                Math.abs(plain.welfare(batch.points()[i]) + costs[i][0]) < 1e-7,
                "the same welfare");
          }
        };
    double[] seconds =
        Measure.inTurns(
            40, 40, () -> each(() -> evaluator.evaluate(batch)), () -> each(plainBatch));
    Rows.atLeast(
        "One evaluation of dice-1994",
        Rows.time(seconds[0]),
        Rows.time(seconds[1]) + " in plain Java",
        seconds[1] / seconds[0],
        3.5);
    againstThePeak(OPERATIONS / seconds[0]);
  }

  private static void againstThePeak(double rate) {
    String peer = "bench/target/peak";
    Measure.output(Map.of(), "g++", "-O3", "-march=native", "-o", peer, "bench/peers/peak.cpp");
    double peak = Measure.inTurns(0, 3, () -> Measure.numbers(peer)[0])[0];
    Rows.row(
        "Its arithmetic, in billions of operations a second",
        Rows.figure(rate / 1e9),
        Rows.figure(peak / 1e9) + " at the core's peak",
        Rows.figure(rate / peak),
        "");
  }

  private static void growth(String what, Function<double[][], Batch<?>> question) {
    List<Problem> problems = List.of(dice(47), dice(470));
    List<Batch<?>> batches =
        problems.stream()
            .<Batch<?>>map(problem -> question.apply(Measure.points(problem, POINTS)))
            .toList();
    DoubleSupplier[] timings = new DoubleSupplier[2];
    double[] bytes = new double[2];
    for (int i = 0; i < 2; i++) {
      Batch<?> batch = batches.get(i);
      Evaluator evaluator = problems.get(i).evaluator();
      evaluator.evaluate(batch);
      timings[i] = () -> each(() -> evaluator.evaluate(batch));
      bytes[i] =
          allocated(problems.get(i), batch)
              + (double) POINTS * batch.points()[0].length * Double.BYTES;
    }
    double[] seconds = Measure.inTurns(5, 15, timings);
    Rows.row(
        "Time for one " + what + " at 470 periods",
        Rows.time(seconds[1]),
        Rows.time(seconds[0]) + " at 47",
        Rows.figure(seconds[1] / seconds[0]),
        "about 10");
    Rows.row(
        "Memory for it",
        Rows.figure(bytes[1] / POINTS / 1024) + " KiB",
        Rows.figure(bytes[0] / POINTS / 1024) + " KiB at 47",
        Rows.figure(bytes[1] / bytes[0]),
        "about 10, or less");
  }

  /** All that a fresh evaluator allocates for a batch: its working memory and the outcomes. */
  private static double allocated(Problem problem, Batch<?> batch) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    problem.evaluator().evaluate(batch);
    return (double) (threads.getCurrentThreadAllocatedBytes() - before);
  }

  private static double each(Runnable batch) {
    return Measure.seconds(() -> IntStream.range(0, REPEATS).forEach(i -> batch.run()))
        / REPEATS
        / POINTS;
  }

  private static Problem dice(int periods) {
    return Study.of(Job.of(ModelSource.builtIn("dice-1994")).set("horizon", periods).build())
        .problem();
  }
}
