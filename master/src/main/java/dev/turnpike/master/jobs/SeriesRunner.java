package dev.turnpike.master.jobs;

import dev.turnpike.common.Threads;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Progress;
import dev.turnpike.solver.run.Reruns;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Runs the parts of a job, several side by side. A part that fails does not stop the others. */
public final class SeriesRunner {
  private final String id;

  private final Series series;
  private final Scheduler scheduler;
  private final BiFunction<Integer, Study, Journal> journals;
  private final int parallelism;
  private final Map<Integer, Result> results = new TreeMap<>();
  private final Map<Integer, JobRunner> running = new HashMap<>();
  private final AtomicInteger next = new AtomicInteger();
  private final double startedAt = Threads.now();
  private boolean cancelled;
  private boolean suspended;

  /** At most {@code parallelism} parts run at once, each with the journal for its number. */
  public SeriesRunner(
      String id,
      Study whole,
      Scheduler scheduler,
      BiFunction<Integer, Study, Journal> journals,
      int parallelism) {
    this.id = id;

    this.scheduler = scheduler;
    this.journals = journals;
    series = Series.of(whole);
    this.parallelism = Math.min(parallelism, series.parts().size());
  }

  /** The only part's status or, for several parts, their summed counts and how many are done. */
  public synchronized RunStatus status() {
    List<RunStatus> statuses = running.values().stream().map(JobRunner::status).toList();
    if (series.parts().size() == 1 && !statuses.isEmpty()) {
      return statuses.get(0);
    }
    long evaluations =
        results.values().stream().mapToLong(Result::evaluations).sum()
            + statuses.stream().mapToLong(each -> each.progress().evaluations()).sum();
    long failures =
        results.values().stream().mapToLong(Result::failures).sum()
            + statuses.stream().mapToLong(each -> each.progress().failures()).sum();
    String note =
        series.parts().size() == 1
            ? ""
            : results.size() + " of " + series.parts().size() + " runs done";
    return new RunStatus(
        new Progress(evaluations, failures, Double.NaN, Double.NaN),
        Threads.now() - startedAt,
        statuses.stream().anyMatch(RunStatus::waiting),
        note);
  }

  /** Makes {@link #run} return the best so far. */
  public synchronized void cancel() {
    cancelled = true;
    running.values().forEach(JobRunner::cancel);
  }

  /** Makes {@link #run} save what is running and return nothing. */
  synchronized void suspend() {
    suspended = true;
    running.values().forEach(JobRunner::suspend);
  }

  /** Runs until there is a result, or until suspended. */
  public Optional<Result> run() throws InterruptedException {
    ExecutorService threads = Executors.newCachedThreadPool(Threads.named("part"));
    try {
      List<CompletableFuture<Void>> otherThreads =
          IntStream.range(1, parallelism)
              .mapToObj(k -> CompletableFuture.runAsync(this::work, threads))
              .toList();
      work();
      for (CompletableFuture<Void> thread : otherThreads) {
        thread.get();
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } finally {
      threads.shutdownNow();
    }
    return result();
  }

  private synchronized Optional<Result> result() {
    if (results.size() < series.parts().size()) {
      return Optional.empty();
    }
    Result combined = series.combine(List.copyOf(results.values()));
    return Optional.of(
        series.parts().size() == 1 ? combined : combined.lasting(Threads.now() - startedAt));
  }

  private void work() {
    for (int part = next.getAndIncrement();
        part < series.parts().size() && !isSuspended();
        part = next.getAndIncrement()) {
      try {

        retire(part, solve(part));
      } catch (InputException invalidForThisPart) {
        retire(part, Optional.of(Result.ofError(String.valueOf(invalidForThisPart.getMessage()))));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
    }
  }

  /** Each run of a part has a journal of its own. Empty if suspended. */
  private Optional<Result> solve(int part) throws InterruptedException {
    Reruns runs = series.runs(part);
    while (true) {
      Journal journal = journals.apply(part + runs.run() * Series.MOST_PARTS, runs.study());
      JobRunner runner = register(part, new JobRunner(id, runs.study(), scheduler, journal));
      Optional<Result> result = runner.run();
      if (result.isEmpty() || !runs.take(result.get())) {
        return result.map(last -> runs.result());
      }
      runner.snapshot();
    }
  }

  private synchronized boolean isSuspended() {
    return suspended;
  }

  private synchronized JobRunner register(int part, JobRunner runner) {
    running.put(part, runner);
    if (cancelled) {
      runner.cancel();
    }
    if (suspended) {
      runner.suspend();
    }
    return runner;
  }

  private synchronized void retire(int part, Optional<Result> result) {
    // The only part stays, so that its status is shown until the result is stored.
    if (series.parts().size() > 1) {
      running.remove(part);
    }
    result.ifPresent(ended -> results.put(part, ended));
  }
}
