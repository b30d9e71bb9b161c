package dev.turnpike.master.jobs;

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

  /** Running jobs get half the heap, which leaves the rest for messages and results. */
  public static Quotas of(int queued, int running) {
    return new Quotas(queued, running, Runtime.getRuntime().maxMemory() / 2);
  }
}
