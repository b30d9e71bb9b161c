package dev.turnpike.master.jobs;

import dev.turnpike.common.Threads;
import dev.turnpike.master.schedule.Requester;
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
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;

/** Runs the parts of a job, several side by side. A part that fails does not stop the others. */
public final class SeriesRunner {
  /** How often it asks again whether there is room for another part. */
  private static final long RECHECK_MILLIS = 200;

  private final Requester requester;
  private final Series series;
  private final Scheduler scheduler;
  private final Journals journals;
  private final IntPredicate admitsPart;
  private final Map<Integer, Result> results = new TreeMap<>();
  private final Map<Integer, JobRunner> running = new HashMap<>();
  private final double startedAt = Threads.now();
  private volatile Halt halt = Halt.NONE;

  /** {@code admitsPart} says, given how many parts are running, whether another may start. */
  public SeriesRunner(
      Requester requester,
      Study whole,
      Scheduler scheduler,
      Journals journals,
      IntPredicate admitsPart) {
    this.requester = requester;
    this.scheduler = scheduler;
    this.journals = journals;
    this.admitsPart = admitsPart;
    series = Series.of(whole);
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
  public void cancel() {
    halt(Halt.CANCEL);
  }

  synchronized void halt(Halt reason) {
    halt = halt.or(reason);
    running.values().forEach(runner -> runner.halt(halt));
  }

  Result resultSoFar() {
    Map<Integer, Result> known;
    synchronized (this) {
      known = new HashMap<>(results);
    }
    onlyRunner().ifPresent(runner -> known.computeIfAbsent(0, part -> runner.bestSoFar()));
    return series.soFar(known).lasting(status().seconds());
  }

  List<Result.Milestone> history() {
    return onlyRunner().map(JobRunner::history).orElse(List.of());
  }

  private synchronized Optional<JobRunner> onlyRunner() {
    return Optional.ofNullable(series.parts().size() == 1 ? running.get(0) : null);
  }

  /** Runs until there is a result, or until suspended. */
  public Optional<Result> run() throws InterruptedException {
    if (series.parts().size() == 1) {
      runPart(0);
    } else {
      runSideBySide();
    }
    return result();
  }

  private void runSideBySide() throws InterruptedException {
    ExecutorService threads = Executors.newCachedThreadPool(Threads.named("part"));
    CompletionService<Integer> parts = new ExecutorCompletionService<>(threads);
    try {
      int next = 0;
      int out = 0;
      while (true) {
        boolean more = next < series.parts().size() && (halt == Halt.NONE || halt == Halt.CANCEL);
        // The first part always runs, so that a cancelled job can be continued.
        if (more && halt == Halt.CANCEL && next > 0 && !journals.hasSaved(next)) {
          retire(next++, Optional.of(Series.NOT_STARTED));
        } else if (more && admitsPart.test(out)) {
          int part = next++;
          var unused =
              parts.submit(
                  () -> {
                    runPart(part);
                    return part;
                  });
          out++;
        } else if (out == 0) {
          return;
        } else {
          Future<Integer> done = parts.poll(RECHECK_MILLIS, TimeUnit.MILLISECONDS);
          if (done != null) {
            done.get();
            out--;
          }
        }
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }

  private synchronized Optional<Result> result() {
    if (results.size() < series.parts().size()) {
      return Optional.empty();
    }
    Result combined = series.combine(List.copyOf(results.values()));
    return Optional.of(
        series.parts().size() == 1 ? combined : combined.lasting(Threads.now() - startedAt));
  }

  private void runPart(int part) throws InterruptedException {
    try {
      retire(part, solve(part));
    } catch (InputException invalidForThisPart) {
      retire(part, Optional.of(Result.ofError(String.valueOf(invalidForThisPart.getMessage()))));
    }
  }

  /** Each run of a part has a journal of its own. Empty if suspended. */
  private Optional<Result> solve(int part) throws InterruptedException {
    Reruns runs = series.runs(part);
    while (true) {
      Journal journal = journals.of(part + runs.run() * Series.MOST_PARTS, runs.study());
      JobRunner runner = register(part, new JobRunner(requester, runs.study(), scheduler, journal));
      Optional<Result> result = runner.run();
      if (result.isEmpty() || !runs.take(result.get())) {
        return result.map(last -> runs.result());
      }
      runner.snapshot();
    }
  }

  private synchronized JobRunner register(int part, JobRunner runner) {
    running.put(part, runner);
    runner.halt(halt);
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
