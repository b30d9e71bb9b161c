package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Tally;

/** What the scheduler reports, for metrics and logs. */
public interface Events {
  Events NONE = new Events() {};

  /** Why work was handed out again. */
  enum Requeue {
    LOST,
    SILENT,
    DRAINED,
    STRAGGLER
  }

  default void dispatched(double queuedSeconds) {}

  /** A reply that counts: the first for its work. */
  default void answered(Tally tally, double roundTripSeconds) {}

  default void requeued(Requeue reason, String job, String worker) {}
}
