package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Task;
import dev.turnpike.master.store.Store;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.solver.run.Run;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Strand;
import dev.turnpike.v1.JobSummary;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A job's journal in the store. While the store fails, the job carries on in memory and says so.
 */
final class StoredJournal implements Journal {
  private static final Logger LOG = LoggerFactory.getLogger(StoredJournal.class);

  private record Place(int strand, long evaluation) {}

  private final long id;
  private final Store store;
  private final JobSummary summary;
  private final JobEvents events;
  private final Map<Place, double[]> recalled = new HashMap<>();
  private volatile String trouble = "";

  StoredJournal(long id, Store store, JobSummary summary, JobEvents events) {
    this.id = id;
    this.store = store;
    this.summary = summary;
    this.events = events;
  }

  /** Reads the outcomes that were saved after the last snapshot. */
  void recover() {
    for (Store.Outcomes outcomes : store.outcomes(id)) {
      for (int i = 0; i < outcomes.rows().length; i++) {
        recalled.put(new Place(outcomes.strand(), outcomes.first() + i), outcomes.rows()[i]);
      }
    }
  }

  /** Why the last write failed, or nothing. */
  String trouble() {
    return trouble;
  }

  @Override
  public void snapshot(Run run, double seconds) {
    Map<Integer, Long> told =
        run.round().stream().collect(Collectors.toMap(Strand::number, Strand::evaluations));
    JobSummary latest = Summaries.progressed(summary, run.progress(), seconds).build();
    Store.Snapshot snapshot = new Store.Snapshot(Archive.save(run), seconds);
    if (write(() -> store.saveSnapshot(id, latest, snapshot, told))) {
      events.saved();
    }
  }

  @Override
  public void record(Task.Trials trials, double[][] outcomes) {
    write(
        () ->
            store.saveOutcomes(id, new Store.Outcomes(trials.strand(), trials.first(), outcomes)));
  }

  @Override
  public double[] @Nullable [] recall(Task.Trials trials) {
    double[] @Nullable [] known = new double[trials.size()][];
    for (int i = 0; i < known.length && !recalled.isEmpty(); i++) {
      known[i] = recalled.remove(new Place(trials.strand(), trials.first() + i));
    }
    return known;
  }

  @Override
  public void generation(double seconds) {
    events.generation(seconds);
  }

  /** Returns whether the write succeeded. */
  boolean write(Runnable write) {
    try {
      write.run();
      trouble = "";
      return true;
    } catch (StoreException e) {
      if (trouble.isEmpty()) {
        LOG.error("job {} cannot be saved: {}", id, e.getMessage());
      }
      trouble = "cannot be saved: " + e.getMessage();
      events.saveFailed();
      return false;
    }
  }
}
