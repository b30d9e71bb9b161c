package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Tally;

/** Scheduler events, for metrics and logs. Called under the scheduler's lock, so must not block. */
public interface SchedulerListener {
  SchedulerListener NONE = new SchedulerListener() {};

  /** Why a task was sent again. */
  enum Requeue {
    LOST,
    SILENT,
    DRAINED,
    STRAGGLER
  }

  default void dispatched(double queuedSeconds) {}

  /** Called for the first reply to a task; replies to its duplicates are not reported. */
  default void answered(Tally tally, double roundTripSeconds) {}

  default void requeued(Requeue reason, String job, String worker) {}
}
