package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Task;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Run;
import org.jspecify.annotations.Nullable;

/** Where a running job keeps what it must not lose. By default, nowhere. */
public interface Journal {
  Journal NONE = new Journal() {};

  /** Loads the run as it was last saved, if it was, and returns the seconds spent up to then. */
  default double resume(Run run) {
    return 0;
  }

  /** Takes the run as it ended, which a job of several parts must not lose or repeat. */
  default void ended(Run run, Result result) {}

  /** Saves the whole run, after which the outcomes that it has been told may be dropped. */
  default void snapshot(Run run, double seconds) {}

  /** Saves outcomes that were costly to get. */
  default void record(Task.Trials trials, double[][] outcomes) {}

  /** The outcome saved for each of these points before a restart, or null. */
  default double[] @Nullable [] recall(Task.Trials trials) {
    return new double[trials.size()][];
  }

  /** Takes note that a batch took so long from being asked to being told. */
  default void generation(double seconds) {}
}
