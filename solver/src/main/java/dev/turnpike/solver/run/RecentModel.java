package dev.turnpike.solver.run;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.solver.Job;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the last small model that was compiled, since the next job often differs only in its
 * seed, method or limits. Safe for many threads.
 */
public final class RecentModel {
  /** It stays in memory between jobs, outside any quota. */
  private static final long MOST_BYTES = 4 << 20;

  /** All that compiling reads of a job without data or uncertain parameters. */
  private record Inputs(
      ModelSource model,
      Map<String, Double> settings,
      Map<String, String> options,
      List<List<String>> coalitions,
      Form form) {}

  private record Entry(Inputs inputs, Frontend.Compiled compiled) {}

  private volatile @Nullable Entry last;

  /** As {@link Study#of(Job, long)}. */
  public Study study(Job job, long memoryLimit) {
    Inputs inputs =
        new Inputs(
            job.model(),
            job.settings(),
            job.options(),
            job.coalitions(),
            Methods.named(job.method()).form());
    boolean plain =
        job.uncertainty().isEmpty()
            && job.model().data().isEmpty()
            && job.model().files().isEmpty();
    Entry known = last;
    if (plain && known != null && known.inputs().equals(inputs)) {
      return Study.of(job, known.compiled());
    }
    Frontend.Compiled compiled = Study.compile(job, memoryLimit);
    if (plain
        && compiled.instance().memory() + Character.BYTES * (long) job.model().text().length()
            <= MOST_BYTES) {
      last = new Entry(inputs, compiled);
    }
    return Study.of(job, compiled);
  }
}
