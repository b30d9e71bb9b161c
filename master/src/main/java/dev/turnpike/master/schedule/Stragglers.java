package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Task;

/** Tells which tasks are so slow that another worker should run them too. */
final class Stragglers {
  /** A task is run a second time once it has taken this many times as long as expected. */
  private static final double FACTOR = 3;

  /** Added to that time, so that jitter does not make short tasks stragglers. */
  static final double MARGIN_SECONDS = 0.05;

  /** A large point is given the time to travel at this rate before it counts as a straggler. */
  private static final double SLOW_LINK_BYTES_PER_SECOND = 10e6;

  /** Compiling a job and starting its program make a worker's first tasks slow. */
  private static final double STRETCH_MARGIN_SECONDS = 2;

  private Stragglers() {}

  /**
   * A kept task may only seem late, because the network or the master was held up. So its worker is
   * asked, and its own clock decides.
   */
  static boolean check(Lease lease, double now) {
    PendingTask pending = lease.pending;
    double margin =
        pending.task instanceof Task.Stretch
            ? STRETCH_MARGIN_SECONDS
            : MARGIN_SECONDS + pending.queue.pointBytes(pending.task) / SLOW_LINK_BYTES_PER_SECOND;
    double limit = FACTOR * pending.queue.expectedSeconds(pending.task) + margin;
    boolean late =
        now - lease.startedAt > limit
            && pending.isWanted()
            && !pending.waiting
            && pending.crashes == 0
            && !lease.worker.silent
            && pending.liveLeases() == 1;
    boolean certain = !lease.kept || lease.confirmedSeconds > limit;
    if (late && !certain && !lease.probed) {
      lease.probed = true;
      lease.worker.link.probe(lease.id);
    }
    return late && certain;
  }
}
