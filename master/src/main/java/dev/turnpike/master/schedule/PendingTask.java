package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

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
    queue.leasedPoints += task.size();
  }

  void remove(Lease lease) {
    leases.remove(lease);
    queue.running.remove(lease);
    queue.leasedPoints -= task.size();
  }

  /** Its outcome as a point that took its workers down. */
  Reply failure() {
    double[] failure = ((Task.Trials) task).batch().failure(queue.study.problem().space());
    String complaint =
        "A point was counted as failed because "
            + crashes
            + " workers were lost while evaluating it.";
    return new Reply.Outcomes(new double[][] {failure}, new Tally(0, 0, 1, 1, 0, complaint));
  }

  boolean fits(Reply reply) {
    if (task instanceof Task.Trials trials && reply instanceof Reply.Outcomes outcomes) {
      return outcomes.rows().length == trials.size()
          && Stream.of(outcomes.rows())
              .allMatch(row -> trials.batch().fits(row, queue.study.problem().space()));
    }
    return reply instanceof Reply.Failed
        || (task instanceof Task.Stretch && reply instanceof Reply.Advanced);
  }

  void answer(Reply reply) {
    answered = true;
    queue.replies.accept(task, reply);
  }

  boolean isWanted() {
    return !answered && !queue.closed;
  }

  /** The number of its leases that have not expired. */
  long liveLeases() {
    return leases.stream().filter(lease -> !lease.expired).count();
  }
}
