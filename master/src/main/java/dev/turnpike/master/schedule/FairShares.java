package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Divides the workers' time: evenly among owners, then by priority, then evenly among jobs. This is
 * start-time fair queueing on two levels. Guarded by the scheduler's lock.
 */
final class FairShares {
  /** The most thread-seconds by which an idle share may fall behind and later catch up. */
  private static final double MAX_IDLE_CREDIT_SECONDS = 2;

  /** A new job is owed so much, which is all that a small one needs. */
  private static final double HEAD_START_SECONDS = 1;

  /** What a task of unknown length counts as, so that such tasks take turns. */
  private static final double UNKNOWN_TASK_SECONDS = 0.01;

  /** The run that is owed the next free thread comes first. */
  static final Comparator<TaskQueue> ORDER =
      Comparator.<TaskQueue>comparingDouble(queue -> queue.ownerShare.threadSeconds)
          .thenComparing(queue -> queue.requester.owner())
          .thenComparingLong(queue -> -(long) queue.requester.priority())
          .thenComparingDouble(queue -> queue.jobShare.threadSeconds);

  /** An owner's or a job's use of the workers. */
  static final class Share {
    private double threadSeconds;

    /**
     * About what a busy share within this one has used. It rises even while only newcomers are
     * served, so they starve nobody.
     */
    private double virtualTime;

    private void forfeitCredit(Share parent) {
      threadSeconds = Math.max(threadSeconds, parent.virtualTime - MAX_IDLE_CREDIT_SECONDS);
    }

    private void serve(Share parent, double seconds, int rivals) {
      parent.virtualTime = Math.max(parent.virtualTime + seconds / (2 * rivals), threadSeconds);
      threadSeconds += seconds;
    }
  }

  private final Share cluster = new Share();
  private final Map<String, Share> owners = new HashMap<>();
  private final List<TaskQueue> queues = new ArrayList<>();

  static double charge(double expectedSeconds) {
    return Double.isNaN(expectedSeconds) ? UNKNOWN_TASK_SECONDS : expectedSeconds;
  }

  List<TaskQueue> queues() {
    return queues;
  }

  TaskQueue open(Requester requester, String run, Study study, BiConsumer<Task, Reply> replies) {
    Share owner = owners.computeIfAbsent(requester.owner(), name -> new Share());
    Share newcomer = new Share();
    newcomer.threadSeconds = owner.virtualTime - HEAD_START_SECONDS;
    Share job =
        queues.stream()
            .filter(other -> other.requester.equals(requester))
            .map(other -> other.jobShare)
            .findFirst()
            .orElse(newcomer);
    TaskQueue queue = new TaskQueue(requester, run, study, replies, owner, job);
    queues.add(queue);
    return queue;
  }

  /** Call this when a run asks for more. */
  void wake(TaskQueue queue) {
    queue.ownerShare.forfeitCredit(cluster);
    queue.jobShare.forfeitCredit(queue.ownerShare);
  }

  void serve(Lease lease) {
    TaskQueue queue = lease.pending.queue;
    queue.ownerShare.serve(cluster, lease.charged, queues.size());
    queue.jobShare.serve(queue.ownerShare, lease.charged, queues.size());
  }

  /** Replaces what a lease was charged by the time that it took. */
  void settle(Lease lease, double seconds) {
    lease.pending.queue.ownerShare.threadSeconds += seconds - lease.charged;
    lease.pending.queue.jobShare.threadSeconds += seconds - lease.charged;
  }

  /** The first of the eligible runs that has a task to send. */
  @Nullable TaskQueue next(Predicate<TaskQueue> eligible) {
    TaskQueue first = null;
    for (TaskQueue queue : queues) {
      if (queue.head() != null
          && eligible.test(queue)
          && (first == null || ORDER.compare(queue, first) < 0)) {
        first = queue;
      }
    }
    return first;
  }
}
