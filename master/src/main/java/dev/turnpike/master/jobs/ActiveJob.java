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

/**
 * A job that has left the queue. One thread loads it, runs it and stores its result; any may query,
 * cancel or suspend it.
 */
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
      JobListener listener) {
    this.compiled = compiled;
    this.quotas = quotas;
    this.entry = entry;
    this.store = store;
    this.scheduler = scheduler;
    stored = store.summary(entry.id()).orElseThrow();
    journals =
        new StoredJob(entry.id(), stored.getMessage(), store, this::snapshotSummary, listener);
  }

  private JobSummary snapshotSummary() {
    return summary().toBuilder().setStatus(stored.getStatus()).build();
  }

  synchronized JobSummary summary() {
    JobSummary.Builder summary = stored.toBuilder();
    if (runner != null) {
      RunStatus status = runner.status();
      summary = Summaries.progressed(stored, status.progress(), status.seconds());
      summary.setMessage(
          status.waiting()
              ? Summaries.waitingFor(entry.program())
              : journals.writeError().isEmpty() ? status.note() : journals.writeError());
    }
    return summary.setStatus(Specs.jobStatus(Status.RUNNING)).build();
  }

  synchronized void cancel() {
    cancelled = true;
    if (runner != null) {
      runner.cancel();
    }
  }

  /** Makes {@link #run} save a snapshot and return, so that the next master can resume the job. */
  synchronized void suspend() {
    suspended = true;
    if (runner != null) {
      runner.suspend();
    }
  }

  /** Returns when the result is stored, or the job suspended. */
  void run() {
    try {
      Study study = compiled != null ? compiled : Study.of(Specs.decode(journals.spec()));
      LOG.info(
          "job {} ({}) {}",
          entry.id(),
          stored.getName(),
          stored.getEvaluations() == 0
              ? "starts"
              : "resumes after " + stored.getEvaluations() + " evaluations");
      boolean several = Series.of(study).parts().size() > 1;
      register(
              new SeriesRunner(
                  stored.getId(),
                  study,
                  scheduler,
                  (part, own) -> journals.journal(part, several),
                  quotas.parallelism(study)))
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

  private synchronized SeriesRunner register(SeriesRunner started) {
    runner = started;
    if (cancelled) {
      started.cancel();
    }
    if (suspended) {
      started.suspend();
    }
    return started;
  }

  /** Stores the result, retrying for as long as the store fails, as on a full disk. */
  private void finish(long seed, Result found, boolean continuable) {
    Result result = journals.warning().isEmpty() ? found : found.withWarning(journals.warning());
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
