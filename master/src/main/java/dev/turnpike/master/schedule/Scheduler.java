package dev.turnpike.master.schedule;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.SchedulerListener.Requeue;
import dev.turnpike.solver.run.Study;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Assigns tasks to workers so that every point is answered exactly once, even if workers fail.
 *
 * <p>Thread-safe. It starts no thread and reads only the given clock, in seconds; the owner must
 * call {@link #tick}.
 */
public final class Scheduler {
  /** A living worker whose stream was cut dials again within this time. */
  private static final double REDIAL_SECONDS = 3;

  /**
   * A job has this long to be taken up again, before the tasks that were kept for it are stopped.
   */
  private static final double CLAIM_SECONDS = 15;

  /**
   * A search that is owed time keeps its thread for this long while it works out its next task.
   * Otherwise it would lose the thread after every task to whoever has many searches.
   */
  private static final double THINKING_SECONDS = 0.02;

  private final SchedulerConfig config;
  private final DoubleSupplier clock;
  private final SchedulerListener listener;
  private final Roster roster = new Roster();
  private final FairShares shares = new FairShares();
  private final Claims claims = new Claims();
  private long lastLease;
  private double lastTick;
  private double rosterAwaitedUntil;
  private boolean stopped;

  public Scheduler(SchedulerConfig config, DoubleSupplier clock, SchedulerListener listener) {
    this.config = config;
    this.clock = clock;
    this.listener = listener;
    lastTick = clock.getAsDouble();
  }

  /**
   * Holds back the points of programs until these workers of an earlier master have said what they
   * are evaluating, for at most a lease.
   */
  public synchronized void await(Set<String> instances) {
    roster.awaited.addAll(instances);
    rosterAwaitedUntil = clock.getAsDouble() + config.leaseSeconds();
  }

  /** The workers for which the next master should wait. */
  public synchronized Set<String> instancesToAwait() {
    return roster.programInstances();
  }

  /**
   * From now on nothing is sent or called off, so that workers keep their tasks for the next
   * master.
   */
  public synchronized void stop() {
    stopped = true;
  }

  /**
   * Opens a queue for one run, named as in {@link KeptTask#run}. {@code replies} gets each chunk of
   * each task once, under the scheduler's lock, and must not block.
   */
  public synchronized TaskQueue open(
      Requester requester, String run, Study study, BiConsumer<Task, Reply> replies) {
    return shares.open(requester, run, study, replies);
  }

  public synchronized void submit(TaskQueue queue, Task task) {
    shares.wake(queue);
    queue.expectedUntil = Double.NEGATIVE_INFINITY;
    PendingTask pending = new PendingTask(queue, task, 0, clock.getAsDouble());
    queue.enqueue(pending, false);
    honourClaims(pending);
    dispatch();
  }

  /** Sends no more of a run's tasks. Those that are out are still answered. */
  public synchronized void pause(TaskQueue queue) {
    queue.paused = true;
  }

  public synchronized void close(TaskQueue queue) {
    queue.closed = true;
    shares.queues().remove(queue);
    if (!stopped) {
      queue.running.forEach(lease -> lease.worker.link.abandon(lease.id));
      roster.connected.forEach(worker -> worker.link.forget(queue.study));
    }
    dispatch();
  }

  public synchronized WorkerHandle join(Offer offer, WorkerLink link, WorkerMemory memory) {
    List<WorkerHandle> earlier = roster.of(memory.instance());
    earlier.forEach(claims::drop);
    WorkerHandle worker = new WorkerHandle(offer, link, memory.instance(), clock.getAsDouble());
    roster.add(worker);
    claims.add(worker, memory);
    for (TaskQueue queue : worker.hasClaims ? shares.queues() : List.<TaskQueue>of()) {
      Stream.concat(queue.running.stream().map(lease -> lease.pending), queue.waiting.stream())
          .distinct()
          .toList()
          .forEach(this::honourClaims);
    }
    for (WorkerHandle former : earlier) {
      roster.remove(former);
      roster.absent.remove(former);
      former.link.close();
      release(former, lease -> true, false);
    }
    dispatch();
    return worker;
  }

  public synchronized void heartbeat(WorkerHandle worker) {
    if (markHeard(worker)) {
      dispatch();
    }
  }

  /** Takes a worker's answer to {@link WorkerLink#probe}. */
  public synchronized void stillRunning(WorkerHandle worker, long id, double seconds) {
    heartbeat(worker);
    Lease lease = worker.leases.get(id);
    if (lease != null) {
      lease.probed = false;
      lease.confirmedSeconds = seconds;
      lease.startedAt = clock.getAsDouble() - seconds;
    }
  }

  public synchronized void drain(WorkerHandle worker) {
    worker.draining = true;
    roster.changed(worker);
  }

  /** Ends a worker's stream. Unless it drained, its kept tasks wait for it to dial again. */
  public synchronized void leave(WorkerHandle worker) {
    if (!roster.remove(worker)) {
      return;
    }
    claims.drop(worker);
    double now = clock.getAsDouble();
    worker.vanished =
        worker.isAvailable()
            && !isGap(now - worker.lastHeardAt)
            && now - worker.lastGapAt > config.leaseSeconds();
    worker.awaitedUntil =
        worker.vanished
            ? now + REDIAL_SECONDS
            : Math.max(now + REDIAL_SECONDS, worker.lastHeardAt + config.patienceSeconds());
    release(worker, lease -> worker.draining || !lease.kept || lease.expired, worker.vanished);
    if (!worker.leases.isEmpty()) {
      roster.absent.add(worker);
    }
    dispatch();
  }

  /**
   * Handles a worker's reply. One with an unknown id, or for a task already answered, is dropped.
   */
  public synchronized void reply(WorkerHandle worker, long id, Reply reply) {
    markHeard(worker);
    Lease lease = worker.leases.remove(id);
    if (lease != null) {
      lease.pending.remove(lease);
      roster.freed(worker);
      if (reply instanceof Reply.Abandoned) {
        requeue(lease, Requeue.DRAINED, false);
      } else if (lease.pending.isWanted()) {
        accept(
            lease,
            lease.pending.fits(reply)
                ? reply
                : new Reply.Failed(
                    "Worker " + worker.offer.name() + " sent a reply that does not fit its task."));
      }
    }
    dispatch();
  }

  /** Gives up on silent workers, and duplicates stragglers. Call it many times a second. */
  public synchronized void tick() {
    double now = clock.getAsDouble();
    if (now - lastTick > Math.min(REDIAL_SECONDS, config.leaseSeconds()) / 2) {
      excusePause(now - lastTick, now);
    }
    lastTick = now;
    for (WorkerHandle worker : roster.connected) {
      expireLeases(worker, now - worker.lastHeardAt);
      if (worker.hasClaims && now - worker.joinedAt > CLAIM_SECONDS) {
        claims.drop(worker);
        roster.freed(worker);
      }
    }
    for (WorkerHandle worker : List.copyOf(roster.absent)) {
      if (now > worker.awaitedUntil) {
        roster.absent.remove(worker);
        release(worker, lease -> true, worker.vanished);
      }
    }
    if (now > rosterAwaitedUntil) {
      roster.awaited.clear();
    }
    dispatch();
    if (!stopped && !roster.withFreeSlots().isEmpty()) {
      shares.queues().stream()
          .filter(queue -> !queue.paused)
          .flatMap(queue -> queue.running.stream())
          .filter(lease -> Stragglers.check(lease, now))
          .toList()
          .forEach(this::duplicate);
    }
  }

  public synchronized Capacity capacity(Optional<String> program) {
    Capacity workers = roster.capacity(program);
    return new Capacity(workers.threads(), workers.maxWorkerThreads(), shares.queues().size());
  }

  /** The threads that are working for a run. */
  public synchronized int running(TaskQueue queue) {
    return queue.running.size();
  }

  /** Whether any answer for a run is still to come from a worker. */
  public synchronized boolean expectsReplies(TaskQueue queue) {
    return queue.out().findAny().isPresent();
  }

  public synchronized List<WorkerView> workers() {
    double now = clock.getAsDouble();
    return roster.connected.stream()
        .map(worker -> worker.view(now))
        .sorted(Comparator.comparing(view -> view.offer().name()))
        .toList();
  }

  public synchronized int waitingPoints() {
    return shares.queues().stream()
        .flatMap(queue -> queue.waiting.stream())
        .mapToInt(pending -> pending.task.size())
        .sum();
  }

  /** While the master itself stood still, no worker could be heard. */
  private void excusePause(double seconds, double now) {
    rosterAwaitedUntil += seconds;
    roster.absent.forEach(worker -> worker.awaitedUntil += seconds);
    for (WorkerHandle worker : roster.connected) {
      worker.lastHeardAt = Math.min(now, worker.lastHeardAt + seconds);
      worker.lastGapAt = isGap(seconds) ? now : worker.lastGapAt;
    }
  }

  private boolean isGap(double silentSeconds) {
    return silentSeconds > config.leaseSeconds() / 2;
  }

  private void expireLeases(WorkerHandle worker, double silentSeconds) {
    if (silentSeconds <= config.leaseSeconds()) {
      return;
    }
    if (!worker.silent) {
      worker.silent = true;
      roster.changed(worker);
    }
    for (Lease lease : worker.leases.values()) {
      if (!lease.expired && (!lease.kept || silentSeconds > config.patienceSeconds())) {
        lease.expired = true;
        requeue(lease, Requeue.SILENT, false);
      }
    }
  }

  /** Renews the worker's leases, and returns whether it had been silent. */
  private boolean markHeard(WorkerHandle worker) {
    double now = clock.getAsDouble();
    worker.lastGapAt = isGap(now - worker.lastHeardAt) ? now : worker.lastGapAt;
    worker.lastHeardAt = now;
    if (!worker.silent) {
      return false;
    }
    worker.silent = false;
    roster.changed(worker);
    for (Lease lease : worker.leases.values()) {
      lease.expired = false;
      lease.pending.queue.withdraw(lease.pending);
    }
    return true;
  }

  private void accept(Lease lease, Reply reply) {
    PendingTask pending = lease.pending;
    TaskQueue queue = pending.queue;
    double now = clock.getAsDouble();
    double expected = queue.expectedSeconds(pending.task);
    if (reply instanceof Reply.Done done) {
      lease.worker.recordReply(lease, done.tally(), now);
      if (pending.task instanceof Task.Trials) {
        lease.worker.recordSlowdown(done.tally().evaluationSeconds() / expected);
      }
      queue.measure(pending.task, done.tally());
      listener.answered(done.tally(), now - lease.sentAt);
      shares.settle(lease, done.tally().seconds());
    }
    for (Lease overtaken : pending.leases) {
      if (overtaken.sentAt < lease.sentAt) {
        overtaken.worker.recordSlowdown(
            (now - overtaken.sentAt) / (expected + Stragglers.MARGIN_SECONDS));
      }
      overtaken.worker.link.abandon(overtaken.id);
    }
    if (pending.task instanceof Task.Stretch || queue.running.isEmpty()) {
      lease.worker.lastServed = queue;
      queue.expectedUntil = now + THINKING_SECONDS;
    }
    pending.answer(reply);
  }

  /** Ends some leases of a worker that has gone. */
  private void release(WorkerHandle worker, Predicate<Lease> which, boolean died) {
    for (Lease lease : worker.leases.values().stream().filter(which).toList()) {
      worker.leases.remove(lease.id);
      lease.pending.remove(lease);
      requeue(lease, worker.draining ? Requeue.DRAINED : Requeue.LOST, died);
    }
  }

  /**
   * Requeues the task of a lease that ended without a result, unless another worker is running it.
   */
  private void requeue(Lease lease, Requeue reason, boolean died) {
    PendingTask pending = lease.pending;
    // Only an external program can crash a worker, so other losses do not count against a point.
    boolean suspected = died && pending.queue.study.program().isPresent();
    pending.crashes += suspected ? 1 : 0;
    if (stopped || !pending.isWanted() || pending.waiting || pending.liveLeases() > 0) {
      return;
    }
    listener.requeued(reason, pending.queue.requester.job(), lease.worker.offer.name());
    if (!suspected) {
      pending.queue.enqueue(pending, true);
    } else if (lease.exclusive && pending.task.size() == 1) {
      pending.answer(pending.failure());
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

  private void honourClaims(PendingTask pending) {
    if (!claims.isEmpty()) {
      claims.take(pending).forEach(claim -> lease(claim.worker(), claim.pending(), false, true));
    }
  }

  /** Fills free slots round-robin, each time from the run that is owed most. */
  private void dispatch() {
    Predicate<TaskQueue> ready =
        queue -> roster.awaited.isEmpty() || queue.study.program().isEmpty();
    boolean sent = !stopped;
    while (sent && shares.next(ready) != null) {
      sent = false;
      for (WorkerHandle worker : roster.withFreeSlots()) {
        TaskQueue next = shares.next(ready.and(queue -> worker.serves(queue.study.program())));
        sent |= next != null && !isKeptFree(worker, next) && assign(worker, next);
      }
    }
  }

  private boolean isKeptFree(WorkerHandle worker, TaskQueue instead) {
    TaskQueue thinking = worker.lastServed;
    return thinking != null
        && !thinking.closed
        && worker.freeSlots() == 1
        && clock.getAsDouble() < thinking.expectedUntil
        && FairShares.ORDER.compare(thinking, instead) < 0;
  }

  /**
   * Sends the queue's next task to the worker, and returns whether it could. A point on its last
   * try needs an idle worker, so that a crash cannot be blamed on another point.
   */
  private boolean assign(WorkerHandle worker, TaskQueue queue) {
    PendingTask head = requireNonNull(queue.head());
    boolean exclusive = head.crashes > 0 && head.crashes >= config.tries() - 1;
    if (exclusive && worker.freeSlots() < worker.offer.threads()) {
      return false;
    }
    PendingTask pending =
        queue.take(worker, roster.capacity(queue.study.program()).threads(), clock.getAsDouble());
    long bytes = queue.pointBytes(pending.task);
    if (bytes > worker.link.maxPointBytes()) {
      // Sending it would break the stream of one worker after another, for ever.
      pending.answer(tooLarge(bytes, worker.link.maxPointBytes()));
      return true;
    }
    listener.dispatched(clock.getAsDouble() - pending.queuedAt);
    lease(worker, pending, exclusive, queue.isCostly(pending.task));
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

  private void lease(WorkerHandle worker, PendingTask pending, boolean exclusive, boolean costly) {
    Lease lease =
        new Lease(
            ++lastLease,
            pending,
            worker,
            clock.getAsDouble(),
            exclusive,
            costly && worker.keepsTasks());
    pending.add(lease);
    worker.leases.put(lease.id, lease);
    shares.serve(lease);
    roster.sendToBack(worker);
    worker.link.send(
        lease.id, pending.queue.study, pending.task, lease.kept ? pending.queue.run : "");
  }

  private void duplicate(Lease slow) {
    TaskQueue queue = slow.pending.queue;
    roster.withFreeSlots().stream()
        .filter(worker -> worker != slow.worker && worker.serves(queue.study.program()))
        .min(Comparator.comparingDouble(worker -> worker.slowdown))
        .ifPresent(
            worker -> {
              listener.requeued(Requeue.STRAGGLER, queue.requester.job(), slow.worker.offer.name());
              lease(worker, slow.pending, false, queue.isCostly(slow.pending.task));
            });
  }
}
