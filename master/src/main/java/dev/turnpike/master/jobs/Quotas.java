package dev.turnpike.master.jobs;

import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;

/**
 * A master's admission limits.
 *
 * @param queued the most jobs that have not ended
 * @param running the most jobs that run side by side
 * @param memory the bytes that running jobs may need together
 */
public record Quotas(int queued, int running, long memory) {
  public static final int DEFAULT_QUEUED = 10_000;
  public static final int DEFAULT_RUNNING = 32;

  private static final int MAX_PARALLEL_PARTS = 256;

  /** How many parts of a job run side by side: as many as fit in half the memory. */
  int parallelism(Study study) {
    return (int)
        Math.max(
            1,
            Math.min(
                Math.min(MAX_PARALLEL_PARTS, Series.of(study).parts().size()),
                memory / 2 / Math.max(1, study.memory())));
  }

  /** Running jobs get half the heap, which leaves the rest for messages and results. */
  public static Quotas of(int queued, int running) {
    return new Quotas(queued, running, Runtime.getRuntime().maxMemory() / 2);
  }
}
