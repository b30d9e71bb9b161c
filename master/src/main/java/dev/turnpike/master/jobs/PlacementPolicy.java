package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Tally;
import dev.turnpike.master.schedule.Capacity;
import dev.turnpike.master.schedule.CostEstimate;
import dev.turnpike.solver.Placement;
import dev.turnpike.solver.run.Study;

/** Chooses between sending a job's trial vectors and sending its search, by measured cost. */
final class PlacementPolicy {
  private static final double ROUND_TRIP_SECONDS = 5e-4;
  private static final double TRANSFER_SECONDS_PER_NUMBER = 3e-8;

  /** A batch this long is sent as trials, since only their outcomes can be journaled. */
  private static final double LONG_BATCH_SECONDS = 1;

  /** Trials load the master, so they must cut the time of a batch to this fraction or less. */
  private static final double MAX_TIME_RATIO = 0.8;

  /** The weight of the old value in each moving average. */
  private static final double SMOOTHING = 0.5;

  /** Assumed until a batch has been seen. */
  private static final double INITIAL_BATCH_SIZE = 100;

  private final Study study;
  private double secondsPerPoint;
  private double batchSize = INITIAL_BATCH_SIZE;
  private boolean searchRuledOut;

  PlacementPolicy(Study study) {
    this.study = study;
    secondsPerPoint = CostEstimate.secondsPerPoint(study);
  }

  void measure(Tally tally) {
    if (tally.evaluations() > 0) {
      secondsPerPoint =
          SMOOTHING * secondsPerPoint
              + (1 - SMOOTHING) * tally.evaluationSeconds() / tally.evaluations();
    }
  }

  void recordBatches(long points, long batches) {
    if (batches > 0) {
      batchSize = SMOOTHING * batchSize + (1 - SMOOTHING) * points / batches;
    }
  }

  /** For a search too large to send. */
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
        Math.max(
            1,
            Math.min(
                batchSize, (double) capacity.threads() / Math.max(1, capacity.jobs()) / strands));
    double transferSeconds =
        ROUND_TRIP_SECONDS
            + batchSize * study.problem().space().box().dimension() * TRANSFER_SECONDS_PER_NUMBER;
    double onOneWorker = batchSeconds / Math.min(threads, Math.max(1, capacity.maxWorkerThreads()));
    if (study.sweepsGrid()) {
      return capacity.threads() > capacity.maxWorkerThreads();
    }
    return batchSeconds > LONG_BATCH_SECONDS
        || batchSeconds / threads + transferSeconds < MAX_TIME_RATIO * onOneWorker;
  }
}
