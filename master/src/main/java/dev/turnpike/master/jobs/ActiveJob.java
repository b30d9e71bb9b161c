package dev.turnpike.master.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.Json;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.schedule.Requester;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.store.Gzip;
import dev.turnpike.master.store.Store;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.JobSummary;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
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
  private final IntPredicate admitsPart;
  private final Store store;
  private final Scheduler scheduler;
  private final JobSummary stored;
  private final StoredJob journals;
  private @Nullable SeriesRunner runner;
  private volatile Halt halt = Halt.NONE;
  private volatile long seed;

  ActiveJob(
      Store.Entry entry,
      @Nullable Study compiled,
      Store store,
      Scheduler scheduler,
      IntPredicate admitsPart,
      JobListener listener) {
    this.compiled = compiled;
    this.admitsPart = admitsPart;
    this.entry = entry;
    this.store = store;
    this.scheduler = scheduler;
    stored = store.summary(entry.id()).orElseThrow();
    journals = new StoredJob(stored, store, this::snapshotSummary, listener);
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
    if (halt == Halt.MAKE_WAY) {
      return summary.setStatus(stored.getStatus()).setMessage("making way for another job").build();
    }
    return summary.setStatus(Specs.jobStatus(Status.RUNNING)).build();
  }

  synchronized void halt(Halt reason) {
    halt = halt.or(reason);
    if (runner != null) {
      runner.halt(halt);
    }
  }

  boolean wasCancelled() {
    return halt == Halt.CANCEL;
  }

  /** As gzipped JSON; empty until the job has been compiled. */
  Optional<byte[]> resultSoFar() {
    return runner().map(started -> pack(started.resultSoFar()));
  }

  List<Result.Milestone> history() {
    return runner().map(SeriesRunner::history).orElse(List.of());
  }

  private synchronized Optional<SeriesRunner> runner() {
    return Optional.ofNullable(runner);
  }

  /** Returns true when the result is stored, and false when the job is suspended. */
  boolean run() {
    try {
      Study study = compiled != null ? compiled : Study.of(Specs.decode(journals.spec()));
      LOG.info(
          "job {} ({}) {}",
          entry.id(),
          stored.getName(),
          stored.getEvaluations() == 0
              ? "starts"
              : "resumes after " + stored.getEvaluations() + " evaluations");
      seed = study.job().seed();
      Requester requester = new Requester(stored.getId(), entry.owner(), entry.priority());
      return register(
              new SeriesRunner(
                  requester,
                  study,
                  scheduler,
                  journals.ofParts(Series.of(study).parts().size() > 1),
                  admitsPart))
          .run()
          .map(
              result ->
                  finish(result, journals.wasCutShort() || result.status() == Status.CANCELLED))
          .orElse(false);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      LOG.error("job {} failed", entry.id(), e);
      String reason =
          e instanceof OutOfMemoryError
              ? "The master ran out of memory. Give it more, as in TURNPIKE_JAVA_OPTS=-Xmx4g."
              : "The master met a fault: " + e;
      return finish(Result.ofError(reason), true);
    }
  }

  private synchronized SeriesRunner register(SeriesRunner started) {
    runner = started;
    started.halt(halt);
    return started;
  }

  /** Stores the result, retrying for as long as the store fails, as on a full disk. */
  private boolean finish(Result found, boolean continuable) {
    Result result = journals.warning().isEmpty() ? found : found.withWarning(journals.warning());
    byte[] json = pack(result);
    JobSummary summary = Summaries.ended(stored, result);
    while (!journals.write(() -> store.finish(entry.id(), summary, json, continuable))) {
      if (halt == Halt.SUSPEND || !Threads.sleep(RETRY_SECONDS)) {
        return false;
      }
    }
    LOG.info(
        "job {} ({}) {} after {} evaluations",
        entry.id(),
        stored.getName(),
        result.status().word(),
        result.evaluations());
    return true;
  }

  private byte[] pack(Result result) {
    ResultDocument document =
        new ResultDocument(stored.getId(), stored.getName(), stored.getMethod(), seed, result);
    return Gzip.pack(
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          Json.write(document.fields(), writer);
          writer.flush();
        });
  }
}
