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
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobSummary;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job that has left the queue: it is loaded, run, and its result stored. */
final class ActiveJob {
  private static final Logger LOG = LoggerFactory.getLogger(ActiveJob.class);
  private static final double RETRY_SECONDS = 1;

  final Store.Entry entry;
  private final @Nullable Study compiled;
  private final Quotas quotas;
  private final Store store;
  private final Scheduler scheduler;
  private final JobSummary stored;
  private final StoredJob journals;
  private @Nullable SeriesRunner runner;
  private boolean cancelled;
  private volatile boolean suspended;

  ActiveJob(
      Store.Entry entry,
      @Nullable Study compiled,
      Store store,
      Scheduler scheduler,
      Quotas quotas,
      JobEvents events) {
    this.compiled = compiled;
    this.quotas = quotas;
    this.entry = entry;
    this.store = store;
    this.scheduler = scheduler;
    stored = store.summary(entry.id()).orElseThrow();
    journals = new StoredJob(entry.id(), store, this::snapshotSummary, events);
  }

  private JobSummary snapshotSummary() {
    return summary().toBuilder().setStatus(stored.getStatus()).clearMessage().build();
  }

  synchronized JobSummary summary() {
    JobSummary.Builder summary = stored.toBuilder();
    if (runner != null) {
      JobRunner.Standing standing = runner.standing();
      summary = Summaries.progressed(stored, standing.progress(), standing.seconds());
      summary.setMessage(
          standing.waiting()
              ? Summaries.waitingFor(entry.program())
              : journals.trouble().isEmpty() ? standing.note() : journals.trouble());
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
      Study study =
          compiled != null
              ? compiled
              : Study.of(Specs.decode(store.spec(entry.id()).orElseThrow()));
      LOG.info(
          "job {} ({}) {}",
          entry.id(),
          stored.getName(),
          stored.getEvaluations() == 0
              ? "starts"
              : "resumes after " + stored.getEvaluations() + " evaluations");
      boolean several = Series.of(study).parts().size() > 1;
      adopt(
              new SeriesRunner(
                  stored.getId(),
                  study,
                  scheduler,
                  part -> journals.journal(part, several),
                  quotas.width(study)))
          .run()
          .ifPresent(result -> finish(study.job().seed(), result, journals.wasCutShort()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      LOG.error("job {} failed", entry.id(), e);
      String reason =
          e instanceof OutOfMemoryError
              ? "The master ran out of memory. Give it more, as in TURNPIKE_JAVA_OPTS=-Xmx4g."
              : "The master met a fault: " + e;
      finish(0, Result.ofError(reason), true);
    }
  }

  private synchronized SeriesRunner adopt(SeriesRunner started) {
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
  private void finish(long seed, Result result, boolean continuable) {
    byte[] json =
        compress(
            new ResultDocument(stored.getId(), stored.getName(), stored.getMethod(), seed, result));
    JobSummary summary = Summaries.ended(stored, result);
    while (!journals.write(() -> store.finish(entry.id(), summary, json, continuable))) {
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
    try (Writer writer = new BufferedWriter(new OutputStreamWriter(new QuickGzip(bytes), UTF_8))) {
      Json.write(document.fields(), writer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The default level takes several times as long over digits, and saves little more. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
