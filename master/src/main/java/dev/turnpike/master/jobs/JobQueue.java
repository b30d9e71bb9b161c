package dev.turnpike.master.jobs;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.store.Store;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobSummary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that have not ended. They start and make way as {@link TurnPolicy} says. Thread-safe.
 */
public final class JobQueue implements AutoCloseable {
  private static final int SUSPEND_SECONDS = 10;

  private final Store store;
  private final Scheduler scheduler;
  private final Quotas quotas;
  private final JobListener listener;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("job"));
  private final Map<Long, Turn> waiting = new LinkedHashMap<>();
  private final Map<Long, Turn> running = new HashMap<>();

  /** The running jobs, and those that are making way or being cancelled. */
  private final Map<Long, ActiveJob> active = new HashMap<>();

  private final Map<Long, CompletableFuture<Long>> completions = new HashMap<>();
  private boolean closed;

  /** Queues every job in the store that has not ended. */
  public JobQueue(Store store, Scheduler scheduler, Quotas quotas, JobListener listener) {
    this.store = store;
    this.scheduler = scheduler;
    this.quotas = quotas;
    this.listener = listener;
    double now = Threads.now();
    store.unfinished().forEach(entry -> waiting.put(entry.id(), new Turn(entry, now)));
  }

  /**
   * {@code compiled} is used only if the job starts at once, so that waiting jobs hold no memory.
   */
  synchronized void add(Store.Entry entry, Study compiled) {
    waiting.put(entry.id(), new Turn(entry, Threads.now()));
    startJobs(Map.of(entry.id(), compiled));
  }

  public synchronized int count(Status status) {
    return status == Status.QUEUED
        ? waiting.size() + active.size() - running.size()
        : running.size();
  }

  /** Call this when a worker has become available, and a few times a second. */
  public synchronized void startJobs() {
    startJobs(Map.of());
  }

  private void startJobs(Map<Long, Study> compiled) {
    Map<Optional<String>, Boolean> served = new HashMap<>();
    while (!closed) {
      Optional<TurnPolicy.Move> move =
          policy()
              .next(
                  waiting.values().stream()
                      .filter(turn -> served.computeIfAbsent(turn.entry.program(), this::isServed))
                      .toList());
      if (move.isEmpty()) {
        return;
      }
      for (Turn leaving : move.get().suspend()) {
        running.remove(leaving.entry.id());
        leaving.end(Threads.now());
        requireNonNull(active.get(leaving.entry.id())).halt(Halt.MAKE_WAY);
      }
      Turn turn = move.get().start();
      ActiveJob job = activate(turn, compiled.get(turn.entry.id()));
      turn.begin(Threads.now());
      running.put(turn.entry.id(), turn);
      launch(turn, job);
    }
  }

  private TurnPolicy policy() {
    return new TurnPolicy(quotas, running.values(), Threads.now());
  }

  /** The stored summary, brought up to date if the job has not ended. */
  synchronized JobSummary current(JobSummary stored) {
    long id = Long.parseLong(stored.getId());
    if (Specs.status(stored.getStatus()).ended()) {
      return stored;
    }
    ActiveJob job = active.get(id);
    if (job != null) {
      return job.summary();
    }
    Turn turn = waiting.get(id);
    if (turn == null) {
      return store.summary(id).orElse(stored);
    }
    return stored.toBuilder()
        .setMessage(
            isServed(turn.entry.program())
                ? policy().obstacle(turn)
                : Summaries.waitingFor(turn.entry.program()))
        .build();
  }

  synchronized Optional<ActiveJob> active(long id) {
    return Optional.ofNullable(active.get(id));
  }

  /** Completes when the job has ended. */
  synchronized CompletableFuture<Long> completion(long id) {
    return waiting.containsKey(id) || active.containsKey(id)
        ? completions.computeIfAbsent(id, key -> new CompletableFuture<>())
        : CompletableFuture.completedFuture(id);
  }

  /** A waiting job is started only to end at once, with the best that its snapshot holds. */
  synchronized void cancel(long id) {
    Turn turn = waiting.get(id);
    if (turn != null && !closed) {
      ActiveJob job = activate(turn, null);
      job.halt(Halt.CANCEL);
      launch(turn, job);
    } else {
      active(id).ifPresent(job -> job.halt(Halt.CANCEL));
    }
  }

  private boolean isServed(Optional<String> program) {
    return scheduler.capacity(program).threads() > 0;
  }

  private ActiveJob activate(Turn turn, @Nullable Study compiled) {
    ActiveJob job =
        new ActiveJob(
            turn.entry, compiled, store, scheduler, parts -> admitsPart(turn, parts), listener);
    waiting.remove(turn.entry.id());
    active.put(turn.entry.id(), job);
    return job;
  }

  private synchronized boolean admitsPart(Turn turn, int partsRunning) {
    turn.hasParts = true;
    boolean admits =
        partsRunning < policy().parts(turn, scheduler.capacity(turn.entry.program()).threads());
    turn.extraMemory =
        running.containsKey(turn.entry.id())
            ? (partsRunning - (admits ? 0 : 1)) * turn.entry.memory()
            : 0;
    return admits;
  }

  private void launch(Turn turn, ActiveJob job) {
    threads.execute(
        () -> {
          boolean ended = true;
          try {
            ended = job.run();
          } finally {
            retire(turn, job, ended).ifPresent(completion -> completion.complete(turn.entry.id()));
          }
        });
  }

  private synchronized Optional<CompletableFuture<Long>> retire(
      Turn turn, ActiveJob job, boolean ended) {
    long id = turn.entry.id();
    active.remove(id);
    running.remove(id);
    if (!ended) {
      waiting.put(id, turn);
      if (job.wasCancelled()) {
        cancel(id);
      }
    }
    startJobs();
    return Optional.ofNullable(ended ? completions.remove(id) : null);
  }

  /** Suspends the running jobs, so that the next master resumes them. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      active.values().forEach(job -> job.halt(Halt.SUSPEND));
    }
    threads.shutdown();
    try {
      threads.awaitTermination(SUSPEND_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
