package dev.turnpike.master.schedule;

/**
 * The assignment of a task to a worker. It occupies one of the worker's slots until the reply.
 * Times are seconds on the scheduler's clock.
 */
final class Lease {
  final long id;
  final PendingTask pending;
  final WorkerHandle worker;
  final double sentAt;

  /** Whether the worker may run nothing else meanwhile. */
  final boolean exclusive;

  /** Whether the worker goes on with it when its stream breaks. */
  final boolean kept;

  /** The thread-seconds at which it counts until its real time is known. */
  final double charged;

  /** Whether its worker has been silent for so long that the task counts as lost. */
  boolean expired;

  /** When the worker began it, as far as is known. */
  double startedAt;

  /** Whether the worker has been asked how long it has been at it, and has not answered. */
  boolean probed;

  /** How long the task had run when the worker last said. */
  double confirmedSeconds;

  Lease(
      long id,
      PendingTask pending,
      WorkerHandle worker,
      double now,
      boolean exclusive,
      boolean kept) {
    this.id = id;
    this.pending = pending;
    this.worker = worker;
    this.exclusive = exclusive;
    this.kept = kept;
    sentAt = now;
    startedAt = now;
    charged = FairShares.charge(pending.queue.expectedSeconds(pending.task));
  }
}
