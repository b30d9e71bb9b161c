package dev.turnpike.master.jobs;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.Capacity;
import dev.turnpike.master.schedule.Requester;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.TaskQueue;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Progress;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Drives one run to its end, keeping one request in flight for each open strand, with any points
 * that it has settled ahead. {@link #run} and {@link #snapshot} are for one thread, and the rest
 * for any.
 */
final class JobRunner {
  private static final double STRETCH_SECONDS = 0.25;
  private static final double FIRST_STRETCH_SECONDS = 0.02;

  /**
   * A stretch copies its state four times, so a run that has the workers to itself makes a large
   * state last longer.
   */
  private static final double STRETCH_SECONDS_PER_BYTE = 0.5e-6;

  private static final double LONGEST_STRETCH_SECONDS = 1;

  /** More runs than this for each thread are a crowd. */
  private static final int CROWD = 4;

  /** A strand whose saved state is larger stays on the master, and sends trial vectors. */
  private static final int MAX_STRETCH_STATE_BYTES = 32 << 20;

  private static final double POLL_SECONDS = 0.1;

  /** A run that has had no thread for this long says so. */
  private static final double STARVED_SECONDS = 2;

  private static final double SNAPSHOT_SECONDS = 1;

  /** The interval between snapshots is at least this many times the duration of the last one. */
  private static final double SNAPSHOT_SPACING = 30;

  private record TaskReply(Task task, Reply reply) {}

  private final Requester requester;
  private final Study study;
  private final Execution run;
  private final Scheduler scheduler;
  private final Journal journal;
  private final OutcomeRecorder recorder;
  private final PlacementPolicy placement;

  /** An empty element only wakes the loop. */
  private final BlockingQueue<Optional<TaskReply>> replies = new LinkedBlockingQueue<>();

  private final Map<Integer, InFlightRequest> inFlight = new HashMap<>();
  private final Map<Integer, Lookahead> lookaheads = new HashMap<>();
  private Tally tally = Tally.NONE;

  private double seconds;
  private double statusUpdatedAt;
  private double snapshotDue;
  private volatile RunStatus status;
  private volatile Halt halt = Halt.NONE;
  private double servedAt;

  /** Resumes the run from the journal, if that holds it. */
  JobRunner(Requester requester, Study study, Scheduler scheduler, Journal journal) {
    this.requester = requester;
    this.study = study;
    run = new Execution(study);
    seconds = journal.resume(run);
    this.scheduler = scheduler;
    this.journal = journal;
    recorder = new OutcomeRecorder(study, journal);
    placement = new PlacementPolicy(study);
    status = new RunStatus(run.progress(), seconds, false, "");
  }

  RunStatus status() {
    return status;
  }

  /** Not for several threads at once. */
  void halt(Halt reason) {
    halt = reason;
    replies.add(Optional.empty());
  }

  synchronized List<Result.Milestone> history() {
    return run.history();
  }

  /** What cancelling would give. It is worked out on a copy, while the run carries on. */
  Result bestSoFar() {
    Execution copy = new Execution(study);
    synchronized (this) {
      Archive.load(copy, Archive.save(run));
    }
    return copy.open().isEmpty()
        ? copy.result(status.seconds())
        : copy.cutShort(Stop.CANCELLED, status.seconds());
  }

  /** Runs on the calling thread until there is a result, or until suspended. */
  Optional<Result> run() throws InterruptedException {
    TaskQueue queue =
        scheduler.open(
            requester,
            journal.name(),
            study,
            (task, reply) -> replies.add(Optional.of(new TaskReply(task, reply))));
    try {
      Optional<Result> result = drive(queue).map(recorder::withFailureWarning);
      result.ifPresent(ended -> journal.ended(run, ended));
      return result;
    } finally {
      scheduler.close(queue);
    }
  }

  private Optional<Result> drive(TaskQueue queue) throws InterruptedException {
    statusUpdatedAt = Threads.now();
    servedAt = statusUpdatedAt;
    snapshotDue = statusUpdatedAt + SNAPSHOT_SECONDS;
    List<Optional<TaskReply>> received = new ArrayList<>();
    while (true) {
      boolean waits;
      synchronized (this) {
        try {
          Optional<Result> result = takeAll(received).or(() -> ending(queue));
          if (result.isPresent()) {
            return result;
          }
          boolean suspends = halt == Halt.SUSPEND || (halt == Halt.MAKE_WAY && hasMadeWay(queue));
          if (suspends || (Threads.now() >= snapshotDue && !status.waiting())) {
            snapshot();
          }
          if (suspends) {
            return Optional.empty();
          }
          waits = halt != Halt.NONE || sendAll(queue);
        } finally {
          // Last, so that no worker waits for the disk. Each keeps its latest replies meanwhile.
          recorder.save();
        }
      }
      received.clear();
      received.add(
          Objects.requireNonNullElse(
              replies.poll(waits ? Threads.nanos(POLL_SECONDS) : 0, TimeUnit.NANOSECONDS),
              Optional.empty()));
      replies.drainTo(received);
    }
  }

  /** Returns a result if a task has failed. */
  private Optional<Result> takeAll(List<Optional<TaskReply>> received) {
    for (TaskReply each : received.stream().flatMap(Optional::stream).toList()) {
      if (each.reply() instanceof Reply.Failed failed) {
        return Optional.of(run.cutShort(Stop.ERROR, seconds).failed(failed.reason()));
      }
      take(each.task(), each.reply());
      if (run.open().isEmpty()) {
        break;
      }
    }
    return Optional.empty();
  }

  /** The result, if the search is over or must stop. */
  private Optional<Result> ending(TaskQueue queue) {
    boolean isOver = run.open().isEmpty();
    updateStatus(scheduler.capacity(study.program()), queue);
    if (isOver) {
      return Optional.of(run.result(seconds));
    }
    if (halt == Halt.CANCEL) {
      return Optional.of(run.cutShort(Stop.CANCELLED, seconds));
    }
    return secondsLeft() <= 0 && status.progress().evaluations() > 0
        ? Optional.of(run.cutShort(Stop.SECONDS, seconds))
        : Optional.empty();
  }

  private boolean hasMadeWay(TaskQueue queue) {
    scheduler.pause(queue);
    return !scheduler.expectsReplies(queue) && replies.isEmpty();
  }

  /** Returns whether every open strand now waits for a reply. */
  private boolean sendAll(TaskQueue queue) {
    List<Strand> open = run.open();
    Capacity capacity = scheduler.capacity(study.program());
    boolean waits = true;
    for (Strand strand : open) {
      if (!inFlight.containsKey(strand.number())) {
        send(queue, strand, placement.sendsTrials(capacity, open.size()));
        waits &= inFlight.containsKey(strand.number());
      }
    }
    return waits;
  }

  /** In a crowd, stretches start short, so that every new job soon has a first turn. */
  private double stretchSeconds(int stateBytes) {
    Capacity capacity = scheduler.capacity(study.program());
    if (capacity.jobs() == 1) {
      return Math.max(
          STRETCH_SECONDS,
          Math.min(LONGEST_STRETCH_SECONDS, stateBytes * STRETCH_SECONDS_PER_BYTE));
    }
    return capacity.jobs() > CROWD * capacity.threads()
        ? Math.min(STRETCH_SECONDS, Math.max(FIRST_STRETCH_SECONDS, tally.seconds()))
        : STRETCH_SECONDS;
  }

  private double secondsLeft() {
    return study.job().seconds().orElse(Double.POSITIVE_INFINITY) - seconds;
  }

  /** Publishes the status. Time spent with no worker does not count as solving time. */
  private void updateStatus(Capacity capacity, TaskQueue queue) {
    double now = Threads.now();
    seconds += status.waiting() ? 0 : now - statusUpdatedAt;
    statusUpdatedAt = now;
    Progress progress = run.progress();
    int busy = scheduler.running(queue);
    servedAt =
        busy > 0 || progress.evaluations() > status.progress().evaluations() ? now : servedAt;
    String note =
        study.program().isEmpty() || tally.evaluations() == 0
            ? ""
            : new Pace(
                    study,
                    progress.evaluations(),
                    seconds,
                    tally.evaluationSeconds() / tally.evaluations(),
                    busy,
                    capacity.threads())
                .text();
    status =
        new RunStatus(
            progress,
            seconds,
            capacity.threads() == 0,
            now - servedAt > STARVED_SECONDS
                ? "waiting for a thread: the workers are busy with other jobs"
                : note);
  }

  /** Saves the run. For the thread that drives it. */
  void snapshot() {
    recorder.save();
    double start = Threads.now();
    journal.snapshot(run, seconds);
    snapshotDue = start + Math.max(SNAPSHOT_SECONDS, SNAPSHOT_SPACING * (Threads.now() - start));
  }

  private void send(TaskQueue queue, Strand strand, boolean asTrials) {
    Lookahead lookahead = lookaheads.computeIfAbsent(strand.number(), number -> new Lookahead());
    if (!asTrials && !lookahead.covers(strand.evaluations())) {
      byte[] state = Archive.save(strand);
      if (state.length <= MAX_STRETCH_STATE_BYTES) {
        inFlight.put(strand.number(), new InFlightRequest(strand));
        // Stretches end a little before the limit, so that their work is back in time to count.
        scheduler.submit(
            queue,
            new Task.Stretch(
                strand.number(), state, Math.min(stretchSeconds(state.length), secondsLeft() / 2)));
        return;
      }
      placement.ruleOutSearch();
    }
    Task.Trials trials = new Task.Trials(strand.number(), strand.evaluations(), strand.ask());

    boolean isSent = lookahead.covers(trials.first());
    InFlightRequest request =
        new InFlightRequest(
            strand,
            isSent
                ? new double[] @Nullable [] {lookahead.take(trials.first())}
                : journal.recall(trials));
    (isSent ? List.<Task>of() : request.missing(trials))
        .forEach(task -> scheduler.submit(queue, task));
    for (Task.Trials early : lookahead.further(strand, trials)) {
      double[] known = journal.recall(early)[0];
      if (known == null) {
        scheduler.submit(queue, early);
      } else {
        lookahead.put(early.first(), known);
      }
    }
    if (!request.deliver()) {
      inFlight.put(strand.number(), request);
    }
  }

  private void take(Task task, Reply reply) {
    if (reply instanceof Reply.Done done) {
      placement.measure(done.tally());
      tally = tally.plus(done.tally());
    }
    InFlightRequest request = inFlight.get(task.strand());
    if (task instanceof Task.Trials trials && reply instanceof Reply.Outcomes outcomes) {
      recorder.add(trials, outcomes);
      if (request == null || !request.includes(trials)) {
        requireNonNull(lookaheads.get(task.strand())).put(trials.first(), outcomes.rows()[0]);
        return;
      }
      request.take(trials, outcomes.rows());
      if (request.deliver()) {
        complete(request, request.size(), 1);
      }
    } else if (reply instanceof Reply.Advanced advanced) {
      Strand strand = requireNonNull(request).strand;
      long steps = strand.steps();
      Archive.load(strand, advanced.state());
      complete(request, advanced.tally().evaluations(), strand.steps() - steps);
    }
  }

  private void complete(InFlightRequest request, long points, long batches) {
    inFlight.remove(request.strand.number());
    placement.recordBatches(points, batches);
    journal.generation((Threads.now() - request.startedAt) / Math.max(1, batches));
  }
}
