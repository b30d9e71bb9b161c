package dev.turnpike.master.jobs;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.search.Strand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A strand's work that is out with the workers. Outcomes are told to it in order as they come. */
final class Errand {
  final Strand strand;
  final double startedAt = Threads.now();
  private final long first;
  private final double[] @Nullable [] outcomes;
  private int told;

  /** For a stretch. */
  Errand(Strand strand) {
    this(strand, new double[0][]);
  }

  /** For a batch, of whose outcomes some may be known already. */
  Errand(Strand strand, double[] @Nullable [] known) {
    this.strand = strand;
    first = strand.evaluations();
    outcomes = known;
  }

  /** The runs of points whose outcomes are not known. */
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

  void take(Task.Trials part, double[][] rows) {
    System.arraycopy(rows, 0, outcomes, (int) (part.first() - first), rows.length);
  }

  /** Tells the strand all that it can be told so far, and returns whether that was everything. */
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
