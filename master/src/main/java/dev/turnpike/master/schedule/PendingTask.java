package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Task;
import java.util.ArrayList;
import java.util.List;

/**
 * A task, or a chunk of one, that is waiting or running. It is answered exactly once. Guarded by
 * the scheduler's lock.
 */
final class PendingTask {
  final TaskQueue queue;
  final Task task;

  /** How many workers were lost while running it. */
  int crashes;

  final double queuedAt;

  /** The leases that may still answer it, those of silent workers included. */
  final List<Lease> leases = new ArrayList<>(1);

  /** Whether it is among its queue's waiting tasks. */
  boolean waiting;

  boolean answered;

  PendingTask(TaskQueue queue, Task task, int crashes, double queuedAt) {
    this.queue = queue;
    this.task = task;
    this.crashes = crashes;
    this.queuedAt = queuedAt;
  }

  PendingTask part(int from, int to) {
    return new PendingTask(queue, task.slice(from, to), crashes, queuedAt);
  }

  void add(Lease lease) {
    leases.add(lease);
    queue.running.add(lease);
  }

  void remove(Lease lease) {
    leases.remove(lease);
    queue.running.remove(lease);
  }

  boolean isWanted() {
    return !answered && !queue.closed;
  }

  /** The number of its leases whose workers have not timed out. */
  long liveLeases() {
    return leases.stream().filter(lease -> !lease.worker().silent).count();
  }
}
