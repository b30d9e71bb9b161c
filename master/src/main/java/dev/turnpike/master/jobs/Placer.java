package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Tally;
import dev.turnpike.master.schedule.Capacity;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.run.Study;

/** Chooses between sending a job's trial vectors and sending its search, by measured cost. */
final class Placer {
  private static final double TRIP_SECONDS = 5e-4;
  private static final double TRIP_SECONDS_PER_NUMBER = 3e-8;

  /** Work this long is worth saving point by point, which only trials allow. */
  private static final double LONG_BATCH_SECONDS = 1;

  /** The gain for which it is worth having the master do the search's own arithmetic. */
  private static final double WORTHWHILE = 0.8;

  private static final double MEMORY = 0.5;

  private final Study study;
  private double secondsPerPoint;
  private double batchSize = 100;
  private boolean searchRuledOut;

  Placer(Study study) {
    this.study = study;
    secondsPerPoint = study.problem().space().work() * 1e-9;
  }

  void measure(Tally tally) {
    if (tally.evaluations() > 0) {
      secondsPerPoint =
          MEMORY * secondsPerPoint + (1 - MEMORY) * tally.evaluationSeconds() / tally.evaluations();
    }
  }

  void noteBatches(long points, long batches) {
    if (batches > 0) {
      batchSize = MEMORY * batchSize + (1 - MEMORY) * points / batches;
    }
  }

  /** For a search too large to send, or one during which a worker was lost to its program. */
  void ruleOutSearch() {
    searchRuledOut = true;
  }

  boolean sendsTrials(Capacity capacity, int strands) {
    Placement wanted = study.placement();
    if (searchRuledOut || wanted != Placement.AUTO) {
      return searchRuledOut || wanted == Placement.TRIALS;
    }
    double batchSeconds = secondsPerPoint * batchSize;
    double threads =
        Math.max(1, (double) capacity.threads() / Math.max(1, capacity.jobs()) / strands);
    double trip =
        TRIP_SECONDS
            + batchSize * study.problem().space().box().dimension() * TRIP_SECONDS_PER_NUMBER;
    double onOneWorker = batchSeconds / Math.min(threads, Math.max(1, capacity.widest()));
    if (study.sweepsGrid()) {
      return capacity.threads() > capacity.widest();
    }
    return study.program().isPresent()
        || batchSeconds > LONG_BATCH_SECONDS
        || batchSeconds / threads + trip < WORTHWHILE * onOneWorker;
  }
}
