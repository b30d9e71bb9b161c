package dev.turnpike.master.jobs;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.plan.Strand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The batch or stretch for which a strand is waiting. Outcomes arrive in any order, and are passed
 * to the strand in the order of their points. Not thread-safe.
 */
final class InFlightRequest {
  final Strand strand;
  final double startedAt = Threads.now();
  private final long first;
  private final double[] @Nullable [] outcomes;
  private int told;

  /** For a stretch. */
  InFlightRequest(Strand strand) {
    this(strand, new double[0][]);
  }

  /**
   * For a batch. {@code known} holds the outcomes recalled from the journal, and null for the rest.
   */
  InFlightRequest(Strand strand, double[] @Nullable [] known) {
    this.strand = strand;
    first = strand.evaluations();
    outcomes = known;
  }

  /** The contiguous slices of the batch whose outcomes are not known. */
  List<Task> missing(Task.Trials trials) {
    List<Task> parts = new ArrayList<>();
    int from = 0;
    for (int to = 0; to <= outcomes.length; to++) {
      if (to == outcomes.length || outcomes[to] != null) {
        if (to > from) {
          parts.add(trials.slice(from, to));
        }
        from = to + 1;
      }
    }
    return parts;
  }

  /** Whether the part belongs to this batch, and not to the points that follow it. */
  boolean includes(Task.Trials part) {
    return part.first() < first + outcomes.length;
  }

  void take(Task.Trials part, double[][] rows) {
    System.arraycopy(rows, 0, outcomes, (int) (part.first() - first), rows.length);
  }

  /** Passes on the outcomes up to the first gap, and returns whether the batch is complete. */
  boolean deliver() {
    int end = told;
    while (end < outcomes.length && outcomes[end] != null) {
      end++;
    }
    if (end > told) {
      strand.tell(Arrays.copyOfRange(outcomes, told, end));
      told = end;
    }
    return told == outcomes.length;
  }

  int size() {
    return outcomes.length;
  }
}
