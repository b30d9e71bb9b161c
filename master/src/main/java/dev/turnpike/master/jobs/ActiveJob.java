package dev.turnpike.master.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.store.Store;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Run;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.v1.JobSummary;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job that has left the queue: it is loaded, run, and its result stored. */
final class ActiveJob {
  private static final Logger LOG = LoggerFactory.getLogger(ActiveJob.class);
  private static final double RETRY_SECONDS = 1;

  /** After these, a larger budget can take the search further. */
  private static final Set<String> CUT_SHORT =
      Stream.of(Stop.EVALUATIONS, Stop.SECONDS, Stop.TARGET, Stop.CANCELLED, Stop.ERROR)
          .map(Stop::word)
          .collect(Collectors.toUnmodifiableSet());

  final Store.Entry entry;
  private final Store store;
  private final Scheduler scheduler;
  private final JobSummary stored;
  private final StoredJournal journal;
  private @Nullable JobRunner runner;
  private boolean cancelled;
  private volatile boolean suspended;

  ActiveJob(Store.Entry entry, Store store, Scheduler scheduler, JobEvents events) {
    this.entry = entry;
    this.store = store;
    this.scheduler = scheduler;
    stored = store.summary(entry.id()).orElseThrow();
    journal = new StoredJournal(entry.id(), store, stored, events);
  }

  synchronized JobSummary summary() {
    JobSummary.Builder summary = stored.toBuilder();
    if (runner != null) {
      JobRunner.Standing standing = runner.standing();
      summary = Summaries.progressed(stored, standing.progress(), standing.seconds());
      summary.setMessage(
          standing.waiting() ? Summaries.waitingFor(entry.program()) : journal.trouble());
    }
    return summary.setStatus(Specs.jobStatus(Status.RUNNING)).build();
  }

  synchronized void cancel() {
    cancelled = true;
    if (runner != null) {
      runner.cancel();
    }
  }

  /** Saves the job and lets go of it, for the next master to take up. */
  synchronized void suspend() {
    suspended = true;
    if (runner != null) {
      runner.suspend();
    }
  }

  /** Returns when the result is stored, or the job suspended. */
  void run() {
    try {
      Study study = Study.of(Specs.decode(store.spec(entry.id()).orElseThrow()));
      Run run = new Run(study);
      double seconds = resume(run);
      LOG.info(
          "job {} ({}) {}",
          entry.id(),
          stored.getName(),
          run.progress().evaluations() == 0
              ? "starts"
              : "resumes after " + run.progress().evaluations() + " evaluations");
      Optional<Result> result =
          adopt(new JobRunner(stored.getId(), study, run, seconds, scheduler, journal)).run();
      result.ifPresent(
          ended ->
              finish(
                  study.job().seed(),
                  ended,
                  CUT_SHORT.contains(ended.stop())
                      ? Optional.of(new Store.Snapshot(Archive.save(run), ended.seconds()))
                      : Optional.empty()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      LOG.error("job {} failed", entry.id(), e);
      String reason =
          e instanceof OutOfMemoryError
              ? "The master ran out of memory. Give it more, as in TURNPIKE_JAVA_OPTS=-Xmx4g."
              : "The master met a fault: " + e;
      finish(0, Result.ofError(reason), store.snapshot(entry.id()));
    }
  }

  /** Loads the last snapshot, and returns the seconds spent up to it. */
  private double resume(Run run) {
    journal.recover();
    Optional<Store.Snapshot> snapshot = store.snapshot(entry.id());
    if (snapshot.isPresent() && !Archive.canLoad(snapshot.get().state())) {
      LOG.warn(
          "job {} was saved by a release that searches differently, so it starts again",
          entry.id());
      return 0;
    }
    snapshot.ifPresent(saved -> Archive.load(run, saved.state()));
    return snapshot.map(Store.Snapshot::seconds).orElse(0.0);
  }

  private synchronized JobRunner adopt(JobRunner started) {
    runner = started;
    if (cancelled) {
      started.cancel();
    }
    if (suspended) {
      started.suspend();
    }
    return started;
  }

  /** A result is never dropped: while the disk is full, this waits. */
  private void finish(long seed, Result result, Optional<Store.Snapshot> last) {
    byte[] json =
        compress(
            new ResultDocument(stored.getId(), stored.getName(), stored.getMethod(), seed, result));
    JobSummary summary = Summaries.ended(stored, result);
    while (!journal.write(() -> store.finish(entry.id(), summary, json, last))) {
      if (suspended || !Threads.sleep(RETRY_SECONDS)) {
        return;
      }
    }
    LOG.info(
        "job {} ({}) {} after {} evaluations",
        entry.id(),
        stored.getName(),
        result.status().word(),
        result.evaluations());
  }

  private static byte[] compress(ResultDocument document) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer writer =
        new BufferedWriter(new OutputStreamWriter(new GZIPOutputStream(bytes), UTF_8))) {
      Json.write(document.fields(), writer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
