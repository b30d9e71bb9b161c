package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Task;
import dev.turnpike.solver.plan.Strand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The points of a strand that were sent before their turn, and the outcomes of those that are back.
 * Not thread-safe.
 */
final class Lookahead {
  private final Map<Long, double[]> arrived = new HashMap<>();

  /** The number of the first evaluation that has not been sent early. */
  private long unsent;

  /** Whether this evaluation was sent early. */
  boolean covers(long evaluation) {
    return evaluation < unsent;
  }

  /**
   * The points that follow a batch and have not been sent, a task each. They count as sent from now
   * on.
   */
  List<Task.Trials> further(Strand strand, Task.Trials present) {
    List<double[]> ahead = strand.ahead();
    long next = present.first() + present.size();
    List<Task.Trials> tasks =
        LongStream.range(Math.max(unsent, next), next + ahead.size())
            .mapToObj(
                number ->
                    new Task.Trials(
                        strand.number(),
                        number,
                        present.batch().about(new double[][] {ahead.get((int) (number - next))})))
            .toList();
    unsent = tasks.isEmpty() ? unsent : next + ahead.size();
    return tasks;
  }

  void put(long evaluation, double[] outcome) {
    arrived.put(evaluation, outcome);
  }

  /** Null while it is out. */
  double @Nullable [] take(long evaluation) {
    return arrived.remove(evaluation);
  }
}
