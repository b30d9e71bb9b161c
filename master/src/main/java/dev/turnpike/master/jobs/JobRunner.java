package dev.turnpike.master.jobs;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.Account;
import dev.turnpike.master.schedule.Capacity;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Progress;
import dev.turnpike.solver.run.Run;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.search.Strand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Drives one run to its end, by keeping a task out for each of its open strands. */
public final class JobRunner {
  private static final double STRETCH_SECONDS = 0.25;
  private static final int LARGEST_STATE_BYTES = 32 << 20;
  private static final double POLL_SECONDS = 0.1;
  private static final double SNAPSHOT_SECONDS = 1;

  /** Snapshots are spaced so that they take at most one part in this many of the time. */
  private static final double SNAPSHOT_SPACING = 30;

  /** Outcomes that took this long apiece are saved as they come. */
  private static final double COSTLY_SECONDS = 1e-3;

  /** A longer outcome must have taken longer in proportion. */
  private static final double NUMBERS_PER_SAVE = 32;

  /** How a job stands; {@code waiting} if no worker can serve it, and a {@code note} or nothing. */
  public record Standing(Progress progress, double seconds, boolean waiting, String note) {}

  private record Arrival(Task task, Reply reply) {}

  private final String id;
  private final Study study;
  private final Run run;
  private final Scheduler scheduler;
  private final Journal journal;
  private final Placer placer;
  private final BlockingQueue<Optional<Arrival>> arrivals = new LinkedBlockingQueue<>();
  private final Map<Integer, Errand> errands = new HashMap<>();
  private Tally tally = Tally.NONE;
  private double seconds;
  private double clockedAt;
  private double snapshotDue;
  private volatile Standing standing;
  private volatile boolean cancelled;
  private volatile boolean suspended;

  /** Takes the run up where the journal left it. */
  JobRunner(String id, Study study, Scheduler scheduler, Journal journal) {
    this.id = id;
    this.study = study;
    run = new Run(study);
    seconds = journal.resume(run);
    this.scheduler = scheduler;
    this.journal = journal;
    placer = new Placer(study);
    standing = new Standing(run.progress(), seconds, false, "");
  }

  Standing standing() {
    return standing;
  }

  /** Makes {@link #run} return the best so far. */
  void cancel() {
    cancelled = true;
    arrivals.add(Optional.empty());
  }

  /** Makes {@link #run} save the run and return nothing. */
  void suspend() {
    suspended = true;
    arrivals.add(Optional.empty());
  }

  /** Runs on the calling thread until there is a result, or until suspended. */
  Optional<Result> run() throws InterruptedException {
    Account account =
        scheduler.open(
            id, study, (task, reply) -> arrivals.add(Optional.of(new Arrival(task, reply))));
    try {
      Optional<Result> result = drive(account).map(this::withComplaint);
      result.ifPresent(ended -> journal.ended(run, ended));
      return result;
    } finally {
      scheduler.close(account);
    }
  }

  private Optional<Result> drive(Account account) throws InterruptedException {
    clockedAt = Threads.now();
    snapshotDue = clockedAt + SNAPSHOT_SECONDS;
    while (true) {
      List<Strand> open = run.open();
      Capacity capacity = scheduler.capacity(study.program());
      clock(capacity);
      double left = study.job().seconds().orElse(Double.POSITIVE_INFINITY) - seconds;
      if (open.isEmpty()) {
        return Optional.of(run.result(seconds));
      }
      if (cancelled || (left <= 0 && standing.progress().evaluations() > 0)) {
        return Optional.of(run.cutShort(cancelled ? Stop.CANCELLED : Stop.SECONDS, seconds));
      }
      if (suspended || (Threads.now() >= snapshotDue && !standing.waiting())) {
        snapshot();
      }
      if (suspended) {
        return Optional.empty();
      }
      for (Strand strand : open) {
        if (!errands.containsKey(strand.number())) {
          send(account, strand, placer.sendsTrials(capacity, open.size()), left);
        }
      }
      Optional<Arrival> arrival =
          errands.isEmpty()
              ? null
              : arrivals.poll(Threads.nanos(POLL_SECONDS), TimeUnit.NANOSECONDS);
      if (arrival != null && arrival.isPresent()) {
        if (arrival.get().reply() instanceof Reply.Failed failed) {
          return Optional.of(run.cutShort(Stop.ERROR, seconds).failed(failed.reason()));
        }
        take(arrival.get().task(), arrival.get().reply());
      }
    }
  }

  /** Time spent waiting for workers is not solving time. */
  private void clock(Capacity capacity) {
    double now = Threads.now();
    seconds += standing.waiting() ? 0 : now - clockedAt;
    clockedAt = now;
    standing = new Standing(run.progress(), seconds, capacity.threads() == 0, "");
  }

  private void snapshot() {
    double start = Threads.now();
    journal.snapshot(run, seconds);
    snapshotDue = start + Math.max(SNAPSHOT_SECONDS, SNAPSHOT_SPACING * (Threads.now() - start));
  }

  private void send(Account account, Strand strand, boolean asTrials, double secondsLeft) {
    if (!asTrials) {
      byte[] state = Archive.save(strand);
      if (state.length <= LARGEST_STATE_BYTES) {
        errands.put(strand.number(), new Errand(strand));
        // Stretches end a little before the limit, so that their work is back in time to count.
        scheduler.submit(
            account,
            new Task.Stretch(strand.number(), state, Math.min(STRETCH_SECONDS, secondsLeft / 2)));
        return;
      }
      placer.ruleOutSearch();
    }
    Task.Trials trials = new Task.Trials(strand.number(), strand.evaluations(), strand.ask());
    Errand errand = new Errand(strand, journal.recall(trials));
    List<Task> missing = errand.missing(trials);
    if (!errand.deliver()) {
      errands.put(strand.number(), errand);
      missing.forEach(task -> scheduler.submit(account, task));
    }
  }

  private void take(Task task, Reply reply) {
    Errand errand = requireNonNull(errands.get(task.strand()));
    Strand strand = errand.strand;
    if (reply instanceof Reply.Done done) {
      placer.measure(done.tally());
      tally = tally.plus(done.tally());
    }
    if (task instanceof Task.Trials trials && reply instanceof Reply.Outcomes outcomes) {
      double pages = Math.max(1, outcomes.rows()[0].length / NUMBERS_PER_SAVE);
      if (study.program().isPresent()
          || outcomes.tally().evaluationSeconds() >= COSTLY_SECONDS * pages * trials.size()) {
        journal.record(trials, outcomes.rows());
      }
      errand.take(trials, outcomes.rows());
      if (errand.deliver()) {
        complete(errand, errand.size(), 1);
      }
    } else if (reply instanceof Reply.Advanced advanced) {
      long steps = strand.steps();
      Archive.load(strand, advanced.state());
      complete(errand, advanced.tally().evaluations(), strand.steps() - steps);
    } else {
      placer.ruleOutSearch();
      errands.remove(strand.number());
    }
  }

  private void complete(Errand errand, long points, long batches) {
    errands.remove(errand.strand.number());
    placer.noteBatches(points, batches);
    journal.generation((Threads.now() - errand.startedAt) / Math.max(1, batches));
  }

  private Result withComplaint(Result result) {
    if (tally.complaint().isEmpty()) {
      return result;
    }
    String timeouts =
        tally.timeouts() == 0
            ? ""
            : " (" + Numbers.count(tally.timeouts()) + " by running out of time)";
    return result.withWarning(
        Numbers.count(result.failures())
            + " evaluations failed"
            + timeouts
            + ". "
            + tally.complaint());
  }
}
