package dev.turnpike.worker;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.run.Study;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A job as a worker holds it: compiled when first needed, with evaluators to reuse. */
public final class Workload {
  private final Supplier<Study> compiler;
  private final Deque<Evaluator> idle = new ConcurrentLinkedDeque<>();
  private @Nullable Study study;
  private volatile double secondsPerPoint;

  public Workload(Supplier<Study> compiler) {
    this.compiler = compiler;
  }

  synchronized Study study() {
    if (study == null) {
      study = compiler.get();
    }
    return study;
  }

  /** Seconds for one point in the latest batch; 0 before the first. */
  double secondsPerPoint() {
    return secondsPerPoint;
  }

  /** Evaluates the model's equations on the calling thread. */
  Reply.Outcomes evaluate(Batch<?> batch) {
    Evaluator evaluator =
        Objects.requireNonNullElseGet(idle.poll(), () -> study().problem().evaluator());
    double start = Threads.now();
    double[][] rows = evaluator.evaluate(batch);
    double seconds = Threads.now() - start;
    idle.push(evaluator);
    secondsPerPoint = seconds / rows.length;
    long failures = 0;
    for (double[] row : rows) {
      failures += batch.score(row).filter(Score::failed).isPresent() ? 1 : 0;
    }
    return new Reply.Outcomes(rows, new Tally(seconds, seconds, rows.length, failures, 0, ""));
  }
}
