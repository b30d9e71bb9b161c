package dev.turnpike.master.jobs;

import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.store.Store;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobSummary;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * The jobs that have not ended. Each starts, oldest first, once the quotas allow and a worker can
 * serve it. Thread-safe.
 */
public final class JobQueue implements AutoCloseable {
  private static final int SUSPEND_SECONDS = 10;

  private final Store store;
  private final Scheduler scheduler;
  private final Quotas quotas;
  private final JobListener listener;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("job"));
  private final Map<Long, Store.Entry> waiting = new LinkedHashMap<>();
  private final Map<Long, ActiveJob> active = new HashMap<>();
  private final Map<Long, CompletableFuture<Long>> completions = new HashMap<>();
  private boolean closed;

  /** Queues every job in the store that has not ended. */
  public JobQueue(Store store, Scheduler scheduler, Quotas quotas, JobListener listener) {
    this.store = store;
    this.scheduler = scheduler;
    this.quotas = quotas;
    this.listener = listener;
    store.unfinished().forEach(entry -> waiting.put(entry.id(), entry));
  }

  /**
   * {@code compiled} is used only if the job starts at once, so that waiting jobs hold no memory.
   */
  synchronized void add(Store.Entry entry, Study compiled) {
    waiting.put(entry.id(), entry);
    startJobs(Map.of(entry.id(), compiled));
  }

  public synchronized int count(Status status) {
    return status == Status.QUEUED ? waiting.size() : active.size();
  }

  /** Call this when a worker has become available. */
  public synchronized void startJobs() {
    startJobs(Map.of());
  }

  private void startJobs(Map<Long, Study> compiled) {
    Map<Optional<String>, Boolean> served = new HashMap<>();
    Iterator<Store.Entry> entries = waiting.values().iterator();
    while (!closed && entries.hasNext() && active.size() < quotas.running()) {
      Store.Entry entry = entries.next();
      if (served.computeIfAbsent(entry.program(), this::isServed)) {
        long used = active.values().stream().mapToLong(job -> job.entry.memory()).sum();
        if (!active.isEmpty() && used + entry.memory() > quotas.memory()) {
          return;
        }
        ActiveJob job =
            new ActiveJob(entry, compiled.get(entry.id()), store, scheduler, quotas, listener);
        entries.remove();
        start(job);
      }
    }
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
    Store.Entry entry = waiting.get(id);
    if (entry == null) {
      return store.summary(id).orElse(stored);
    }
    return stored.toBuilder()
        .setMessage(
            isServed(entry.program())
                ? "waiting for its turn"
                : Summaries.waitingFor(entry.program()))
        .build();
  }

  /** Completes when the job has ended. */
  synchronized CompletableFuture<Long> completion(long id) {
    return waiting.containsKey(id) || active.containsKey(id)
        ? completions.computeIfAbsent(id, key -> new CompletableFuture<>())
        : CompletableFuture.completedFuture(id);
  }

  /** A waiting job is started only to end at once, with the best that its snapshot holds. */
  synchronized void cancel(long id) {
    Store.Entry entry = waiting.get(id);
    if (entry != null && !closed) {
      ActiveJob job = new ActiveJob(entry, null, store, scheduler, quotas, listener);
      job.cancel();
      waiting.remove(id);
      start(job);
    } else if (active.containsKey(id)) {
      active.get(id).cancel();
    }
  }

  private boolean isServed(Optional<String> program) {
    return scheduler.capacity(program).threads() > 0;
  }

  private void start(ActiveJob job) {
    active.put(job.entry.id(), job);
    threads.execute(
        () -> {
          try {
            job.run();
          } finally {
            retire(job.entry.id()).ifPresent(completion -> completion.complete(job.entry.id()));
          }
        });
  }

  private synchronized Optional<CompletableFuture<Long>> retire(long id) {
    active.remove(id);
    startJobs();
    return Optional.ofNullable(completions.remove(id));
  }

  /** Suspends the running jobs, so that the next master resumes them. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      active.values().forEach(ActiveJob::suspend);
    }
    threads.shutdown();
    try {
      threads.awaitTermination(SUSPEND_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
