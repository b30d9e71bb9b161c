package dev.turnpike.master.schedule;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.SchedulerListener.Requeue;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Assigns tasks to workers so that every point is answered exactly once, even if workers fail. Jobs
 * get equal shares of thread time.
 *
 * <p>Thread-safe. It starts no thread and reads only the given clock, in seconds; the owner must
 * call {@link #tick}.
 */
public final class Scheduler {
  /** A task is run a second time once it has taken this many times as long as expected. */
  private static final double STRAGGLER_FACTOR = 3;

  /** Added to that time, so that jitter does not make short tasks stragglers. */
  private static final double STRAGGLER_MARGIN_SECONDS = 0.05;

  /** A large point is given the time to travel at this rate before it counts as a straggler. */
  private static final double SLOW_LINK_BYTES_PER_SECOND = 10e6;

  /** Compiling a job and starting its program make a worker's first tasks slow. */
  private static final double STRETCH_MARGIN_SECONDS = 2;

  /** The most thread-seconds by which an idle job may fall behind the others and later catch up. */
  private static final double MAX_IDLE_CREDIT_SECONDS = 2;

  private final SchedulerConfig config;
  private final DoubleSupplier clock;
  private final SchedulerListener listener;

  /** The worker that has waited longest for a task comes first. */
  private final Set<WorkerHandle> workers = new LinkedHashSet<>();

  private final List<TaskQueue> queues = new ArrayList<>();
  private long lastLease;
  private double lastTick;

  public Scheduler(SchedulerConfig config, DoubleSupplier clock, SchedulerListener listener) {
    this.config = config;
    this.clock = clock;
    this.listener = listener;
    lastTick = clock.getAsDouble();
  }

  /**
   * Opens a queue for one run. Queues of the same name are parts of one job, and share its usage.
   * {@code replies} gets each chunk of each task once, under the scheduler's lock, and must not
   * block.
   */
  public synchronized TaskQueue open(String name, Study study, BiConsumer<Task, Reply> replies) {
    TaskQueue.Usage usage =
        queues.stream()
            .filter(other -> other.name.equals(name))
            .map(other -> other.usage)
            .findFirst()
            .orElseGet(TaskQueue.Usage::new);
    usage.threadSeconds = usage.threadSeconds == 0 ? minUsage() : usage.threadSeconds;
    TaskQueue queue = new TaskQueue(name, study, replies, usage);
    queues.add(queue);
    return queue;
  }

  public synchronized void submit(TaskQueue queue, Task task) {
    queue.usage.threadSeconds =
        Math.max(queue.usage.threadSeconds, minUsage() - MAX_IDLE_CREDIT_SECONDS);
    queue.enqueue(new PendingTask(queue, task, 0, clock.getAsDouble()), false);
    dispatch();
  }

  public synchronized void close(TaskQueue queue) {
    queue.closed = true;
    queues.remove(queue);
    for (WorkerHandle worker : workers) {
      worker.leases.values().stream()
          .filter(lease -> lease.pending().queue == queue)
          .forEach(lease -> worker.link.abandon(lease.id()));
      worker.link.forget(queue.study);
    }
  }

  public synchronized WorkerHandle join(Offer offer, WorkerLink link) {
    WorkerHandle worker = new WorkerHandle(offer, link, clock.getAsDouble());
    workers.add(worker);
    dispatch();
    return worker;
  }

  public synchronized void heartbeat(WorkerHandle worker) {
    if (markHeard(worker)) {
      dispatch();
    }
  }

  public synchronized void drain(WorkerHandle worker) {
    worker.draining = true;
  }

  public synchronized void leave(WorkerHandle worker) {
    if (!workers.remove(worker)) {
      return;
    }
    boolean crashed = worker.isAvailable();
    for (Lease lease : worker.leases.values()) {
      lease.pending().remove(lease);
      requeue(lease, worker.draining ? Requeue.DRAINED : Requeue.LOST, crashed);
    }
    worker.leases.clear();
    dispatch();
  }

  /**
   * Handles a worker's reply. One with an unknown id, or for a task already answered, is dropped.
   */
  public synchronized void reply(WorkerHandle worker, long id, Reply reply) {
    markHeard(worker);
    Lease lease = worker.leases.remove(id);
    if (lease != null) {
      lease.pending().remove(lease);
      if (reply instanceof Reply.Abandoned) {
        requeue(lease, Requeue.DRAINED, false);
      } else if (lease.pending().isWanted()) {
        accept(
            lease,
            matchesTask(lease.pending(), reply)
                ? reply
                : new Reply.Failed(
                    "Worker " + worker.offer.name() + " sent a reply that does not fit its task."));
      }
    }
    dispatch();
  }

  /** Ends the leases of silent workers, and duplicates stragglers. Call it many times a second. */
  public synchronized void tick() {
    double now = clock.getAsDouble();
    // After a pause of the master itself, heartbeats are still unread, so no lease may expire.
    boolean stalled = now - lastTick > config.leaseSeconds() / 2;
    lastTick = now;
    for (WorkerHandle worker : workers) {
      worker.lastHeardAt = stalled ? now : worker.lastHeardAt;
      if (!worker.silent && now - worker.lastHeardAt > config.leaseSeconds()) {
        worker.silent = true;
        worker.leases.values().forEach(lease -> requeue(lease, Requeue.SILENT, false));
      }
    }
    dispatch();
    workers.stream()
        .flatMap(worker -> worker.leases.values().stream())
        .filter(lease -> isStraggling(lease, now))
        .toList()
        .forEach(this::duplicate);
  }

  public synchronized Capacity capacity(Optional<String> program) {
    int threads = 0;
    int maxWorkerThreads = 0;
    for (WorkerHandle worker : workers) {
      if (worker.isAvailable() && worker.serves(program)) {
        threads += worker.offer.threads();
        maxWorkerThreads = Math.max(maxWorkerThreads, worker.offer.threads());
      }
    }
    return new Capacity(threads, maxWorkerThreads, queues.size());
  }

  /** The threads that are working for a run. */
  public synchronized int running(TaskQueue queue) {
    return queue.running.size();
  }

  public synchronized List<WorkerView> workers() {
    double now = clock.getAsDouble();
    return workers.stream()
        .map(worker -> worker.view(now))
        .sorted(Comparator.comparing(view -> view.offer().name()))
        .toList();
  }

  public synchronized int waitingPoints() {
    return queues.stream()
        .flatMap(queue -> queue.waiting.stream())
        .mapToInt(pending -> pending.task.size())
        .sum();
  }

  /** Renews the worker's lease, and returns whether it had expired. */
  private boolean markHeard(WorkerHandle worker) {
    boolean wasSilent = worker.silent;
    worker.silent = false;
    worker.lastHeardAt = clock.getAsDouble();
    return wasSilent;
  }

  private static boolean matchesTask(PendingTask pending, Reply reply) {
    if (pending.task instanceof Task.Trials trials && reply instanceof Reply.Outcomes outcomes) {
      return outcomes.rows().length == trials.size()
          && Stream.of(outcomes.rows())
              .allMatch(row -> trials.batch().fits(row, pending.queue.study.problem().space()));
    }
    return reply instanceof Reply.Failed
        || (pending.task instanceof Task.Stretch && reply instanceof Reply.Advanced);
  }

  private void accept(Lease lease, Reply reply) {
    PendingTask pending = lease.pending();
    double now = clock.getAsDouble();
    double expected = pending.queue.expectedSeconds(pending.task);
    if (reply instanceof Reply.Done done) {
      lease.worker().recordReply(lease, done.tally(), now);
      if (pending.task instanceof Task.Trials) {
        lease.worker().recordSlowdown(done.tally().evaluationSeconds() / expected);
      }
      pending.queue.measure(pending.task, done.tally());
      listener.answered(done.tally(), now - lease.sentAt());
      pending.queue.usage.threadSeconds +=
          done.tally().seconds() - (Double.isNaN(expected) ? 0 : expected);
    }
    for (Lease overtaken : pending.leases) {
      if (overtaken.sentAt() < lease.sentAt()) {
        overtaken
            .worker()
            .recordSlowdown((now - overtaken.sentAt()) / (expected + STRAGGLER_MARGIN_SECONDS));
      }
      overtaken.worker().link.abandon(overtaken.id());
    }
    answer(pending, reply);
  }

  private static void answer(PendingTask pending, Reply reply) {
    pending.answered = true;
    pending.queue.replies.accept(pending.task, reply);
  }

  /**
   * Requeues the task of a lease that ended without a result, unless another worker is running it.
   */
  private void requeue(Lease lease, Requeue reason, boolean crashed) {
    PendingTask pending = lease.pending();
    // Only an external program can crash a worker, so other losses do not count against a point.
    boolean suspected = crashed && pending.queue.study.program().isPresent();
    pending.crashes += suspected ? 1 : 0;
    if (!pending.isWanted() || pending.waiting || pending.liveLeases() > 0) {
      return;
    }
    listener.requeued(reason, pending.queue.name, lease.worker().offer.name());
    if (!suspected) {
      pending.queue.enqueue(pending, true);
    } else if (lease.exclusive() && pending.task.size() == 1) {
      answer(pending, failedOutcome(pending));
    } else {
      pending.answered = true;
      for (int i = pending.task.size() - 1; i >= 0; i--) {
        pending.queue.enqueue(
            new PendingTask(
                pending.queue, pending.task.slice(i, i + 1), pending.crashes, clock.getAsDouble()),
            true);
      }
    }
  }

  private static Reply failedOutcome(PendingTask pending) {
    double[] failure =
        ((Task.Trials) pending.task).batch().failure(pending.queue.study.problem().space());
    String complaint =
        "A point was counted as failed because "
            + pending.crashes
            + " workers were lost while evaluating it.";
    return new Reply.Outcomes(new double[][] {failure}, new Tally(0, 0, 1, 1, 0, complaint));
  }

  /** Fills free slots round-robin, each time from the job with the least usage. */
  private void dispatch() {
    boolean sent = true;
    while (sent && queues.stream().anyMatch(queue -> queue.head() != null)) {
      sent = false;
      for (WorkerHandle worker : workers.stream().filter(WorkerHandle::hasFreeSlot).toList()) {
        TaskQueue leastServed = null;
        for (TaskQueue queue : queues) {
          if (queue.head() != null
              && worker.serves(queue.study.program())
              && (leastServed == null
                  || queue.usage.threadSeconds < leastServed.usage.threadSeconds)) {
            leastServed = queue;
          }
        }
        sent |= leastServed != null && assign(worker, leastServed);
      }
    }
  }

  /**
   * Sends the queue's next task to the worker, and returns whether it could. A point on its last
   * try needs an idle worker, so that a crash cannot be blamed on another point.
   */
  private boolean assign(WorkerHandle worker, TaskQueue queue) {
    PendingTask head = requireNonNull(queue.head());
    boolean exclusive = head.crashes > 0 && head.crashes >= config.tries() - 1;
    if (exclusive && !worker.leases.isEmpty()) {
      return false;
    }
    PendingTask pending =
        queue.take(worker, capacity(queue.study.program()).threads(), clock.getAsDouble());
    long bytes = queue.pointBytes(pending.task);
    if (bytes > worker.link.maxPointBytes()) {
      // Sending it would break the stream of one worker after another, for ever.
      answer(pending, tooLarge(bytes, worker.link.maxPointBytes()));
      return true;
    }
    listener.dispatched(clock.getAsDouble() - pending.queuedAt);
    double expected = queue.expectedSeconds(pending.task);
    queue.usage.threadSeconds += Double.isNaN(expected) ? 0 : expected;
    lease(worker, pending, exclusive);
    return true;
  }

  private static Reply tooLarge(long bytes, long limit) {
    return new Reply.Failed(
        "One point or its outcome takes "
            + (bytes >> 20)
            + " MiB, and at most "
            + (limit >> 20)
            + " MiB can travel to or from a worker. Use a smaller model, or solve it with 'turnpike run'.");
  }

  private void lease(WorkerHandle worker, PendingTask pending, boolean exclusive) {
    Lease lease = new Lease(++lastLease, pending, worker, clock.getAsDouble(), exclusive);
    pending.add(lease);
    worker.leases.put(lease.id(), lease);
    workers.remove(worker);
    workers.add(worker);
    worker.link.send(lease.id(), pending.queue.study, pending.task);
  }

  private static boolean isStraggling(Lease lease, double now) {
    PendingTask pending = lease.pending();
    double margin =
        pending.task instanceof Task.Stretch
            ? STRETCH_MARGIN_SECONDS
            : STRAGGLER_MARGIN_SECONDS
                + pending.queue.pointBytes(pending.task) / SLOW_LINK_BYTES_PER_SECOND;
    return pending.isWanted()
        && now - lease.sentAt()
            > STRAGGLER_FACTOR * pending.queue.expectedSeconds(pending.task) + margin
        && !pending.waiting
        && pending.crashes == 0
        && !lease.worker().silent
        && pending.liveLeases() == 1;
  }

  private void duplicate(Lease slow) {
    workers.stream()
        .filter(
            worker ->
                worker != slow.worker()
                    && worker.hasFreeSlot()
                    && worker.serves(slow.pending().queue.study.program()))
        .min(Comparator.comparingDouble(worker -> worker.slowdown))
        .ifPresent(
            worker -> {
              listener.requeued(
                  Requeue.STRAGGLER, slow.pending().queue.name, slow.worker().offer.name());
              lease(worker, slow.pending(), false);
            });
  }

  /** The least usage among jobs with waiting tasks or, if there are none, the greatest of all. */
  private double minUsage() {
    return queues.stream()
        .filter(queue -> queue.head() != null)
        .mapToDouble(queue -> queue.usage.threadSeconds)
        .min()
        .orElseGet(
            () -> queues.stream().mapToDouble(queue -> queue.usage.threadSeconds).max().orElse(0));
  }
}
