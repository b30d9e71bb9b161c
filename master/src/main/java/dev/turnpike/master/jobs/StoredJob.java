package dev.turnpike.master.jobs;

import com.google.protobuf.util.Timestamps;
import dev.turnpike.common.task.Calls;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.store.Store;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.NamedFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The journals of a job's parts, kept in the store. While writes fail, the job carries on in memory
 * and reports {@link #writeError}.
 */
final class StoredJob {
  private static final Logger LOG = LoggerFactory.getLogger(StoredJob.class);

  /** After these, a larger budget can take the search further. */
  private static final Set<String> CUT_SHORT =
      Stream.of(Stop.values())
          .filter(Stop::isImposed)
          .map(Stop::word)
          .collect(Collectors.toUnmodifiableSet());

  private static final String RESTARTED =
      "This job started again from the beginning, because it was saved by a release that searches differently.";

  private record EvaluationId(int strand, long evaluation) {}

  private final long id;

  /** Unlike the id, this differs from that of any job in another store. */
  private final String name;

  private final Store store;
  private final Supplier<JobSummary> summary;
  private final JobListener listener;
  private volatile String writeError = "";
  private volatile boolean cutShort;
  private volatile String warning;

  StoredJob(JobSummary stored, Store store, Supplier<JobSummary> summary, JobListener listener) {
    id = Long.parseLong(stored.getId());
    warning = stored.getMessage();
    name = id + "@" + Timestamps.toNanos(stored.getSubmitTime());
    this.store = store;
    this.summary = summary;
    this.listener = listener;
  }

  /**
   * The job's spec. If another engine began it and paid for points, it now starts again from those,
   * and is stored so.
   */
  JobSpec spec() {
    JobSpec stored = store.spec(id).orElseThrow();
    JobSpec warm =
        store.isOfAnotherEngine(id) ? warmStarted(stored, store.evaluations(id)) : stored;
    if (!warm.equals(stored)) {
      warning =
          "This job started again from the points that it had evaluated, because it was saved by a release that searches differently.";
      JobSummary latest = summaryToStore();
      write(() -> store.restart(id, warm, latest));
    }
    return warm;
  }

  /** The spec with these evaluations as its warm start, if there are any and they fit in a job. */
  static JobSpec warmStarted(JobSpec spec, String evaluations) {
    JobSpec warm =
        spec.toBuilder()
            .setWarmStart(NamedFile.newBuilder().setName(EvaluationTable.FILE).setText(evaluations))
            .build();
    return evaluations.lines().count() > 1 && warm.getSerializedSize() <= Specs.MOST_BYTES
        ? warm
        : spec;
  }

  /** For a job of one part, or of {@code several}. */
  Journals ofParts(boolean several) {
    return new Journals() {
      @Override
      public Journal of(int part, Study study) {
        return new PartJournal(new Store.Part(id, part), study, several);
      }

      @Override
      public boolean hasSaved(int part) {
        return store.hasSnapshot(new Store.Part(id, part));
      }
    };
  }

  /** Why the last write failed; empty if it succeeded. */
  String writeError() {
    return writeError;
  }

  /**
   * Whether any part was stopped by a limit, a cancellation or an error, and so can be continued.
   */
  boolean wasCutShort() {
    return cutShort;
  }

  /**
   * A warning for the job's result, or empty. Until the job ends it is stored as the message of its
   * summary, so that it outlives the master.
   */
  String warning() {
    return warning;
  }

  private JobSummary summaryToStore() {
    return summary.get().toBuilder().setMessage(warning).build();
  }

  /** Returns whether the write succeeded. */
  boolean write(Runnable write) {
    try {
      write.run();
      writeError = "";
      return true;
    } catch (StoreException e) {
      if (writeError.isEmpty()) {
        LOG.error("job {} cannot be saved: {}", id, e.getMessage());
      }
      writeError = "cannot be saved: " + e.getMessage();
      listener.saveFailed();
      return false;
    }
  }

  private final class PartJournal implements Journal {
    private final Store.Part part;
    private final boolean several;
    private final List<Runnable> unsaved = new ArrayList<>();
    private final Map<EvaluationId, double[]> recalled = new HashMap<>();

    private final StringBuilder unlisted = new StringBuilder();
    private final Study study;

    PartJournal(Store.Part part, Study study, boolean several) {
      this.study = study;
      this.part = part;
      this.several = several;
    }

    @Override
    public String name() {
      return name + "/" + part.number();
    }

    @Override
    public double resume(Execution run) {
      Optional<Store.Snapshot> snapshot = store.snapshot(part);
      boolean fromAnotherEngine =
          snapshot
              .map(saved -> !Archive.canLoad(saved.state()))
              .orElseGet(() -> store.hasOutcomesOfAnotherEngine(part));
      if (fromAnotherEngine) {
        LOG.warn("job {} was saved by a release that searches differently, so it starts again", id);
        warning = RESTARTED;
        JobSummary latest = summaryToStore();
        write(() -> store.discardProgress(part, latest));
        return 0;
      }
      for (Store.Outcomes outcomes : store.outcomes(part)) {
        for (int i = 0; i < outcomes.rows().length; i++) {
          recalled.put(
              new EvaluationId(outcomes.strand(), outcomes.first() + i), outcomes.rows()[i]);
        }
      }
      snapshot.ifPresent(saved -> Archive.load(run, saved.state()));
      return snapshot.map(Store.Snapshot::seconds).orElse(0.0);
    }

    @Override
    public void ended(Execution run, Result result) {
      if (CUT_SHORT.contains(result.stop())) {
        cutShort = true;
      }
      if (several || cutShort) {
        snapshot(run, result.seconds());
      }
    }

    @Override
    public void snapshot(Execution run, double seconds) {
      Map<Integer, Long> told =
          run.round().stream().collect(Collectors.toMap(Strand::number, Strand::evaluations));
      Store.Snapshot snapshot = new Store.Snapshot(Archive.save(run), seconds);
      JobSummary latest = summaryToStore();
      if (write(() -> store.saveSnapshot(part, latest, snapshot, told))) {
        listener.saved();
      }
    }

    @Override
    public void record(Task.Trials trials, double[][] outcomes) {
      unsaved.add(
          () ->
              store.saveOutcomes(
                  part, new Store.Outcomes(trials.strand(), trials.first(), outcomes)));
    }

    @Override
    public void list(Calls calls) {
      unlisted.append(calls.lines(part.number()));
    }

    @Override
    public void flush() {
      if (!unlisted.isEmpty()) {
        unsaved.add(
            () -> store.addEvaluations(id, study.evaluationTable().header(), unlisted.toString()));
      }
      if (!unsaved.isEmpty()) {
        write(() -> store.quickly(() -> unsaved.forEach(Runnable::run)));
      }
      unsaved.clear();
      unlisted.setLength(0);
    }

    @Override
    public double[] @Nullable [] recall(Task.Trials trials) {
      double[] @Nullable [] known = new double[trials.size()][];
      for (int i = 0; i < known.length && !recalled.isEmpty(); i++) {
        known[i] = recalled.remove(new EvaluationId(trials.strand(), trials.first() + i));
      }
      return known;
    }

    @Override
    public void generation(double seconds) {
      listener.generation(seconds);
    }
  }
}
