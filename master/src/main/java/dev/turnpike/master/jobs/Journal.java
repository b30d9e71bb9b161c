package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Calls;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Execution;
import org.jspecify.annotations.Nullable;

/**
 * Persists one run, so that it survives a restart of the master. The defaults persist nothing.
 * Called only from the thread that drives the run.
 */
public interface Journal {
  Journal NONE = new Journal() {};

  /** Names the run to the workers that keep its tasks. */
  default String name() {
    return "";
  }

  /** Loads the run as it was last saved, if it was, and returns the seconds spent up to then. */
  default double resume(Execution run) {
    return 0;
  }

  /** Called once at the end, to save a run that may be continued or is one of several parts. */
  default void ended(Execution run, Result result) {}

  /** Saves the whole run, after which the outcomes that it has been told may be dropped. */
  default void snapshot(Execution run, double seconds) {}

  /** Saves outcomes that were costly to get. */
  default void record(Task.Trials trials, double[][] outcomes) {}

  /** Lists a program's calls, for the user and for later jobs. */
  default void list(Calls calls) {}

  /** Completes the saving of what has been recorded and listed. */
  default void flush() {}

  /** What went wrong with the program at the points that have been recalled. */
  default Tally recalledFailures() {
    return Tally.NONE;
  }

  /** For each point, the outcome recorded before a restart, or null. */
  default double[] @Nullable [] recall(Task.Trials trials) {
    return new double[trials.size()][];
  }

  /** Reports the time from asking for a batch to telling its last outcome. */
  default void generation(double seconds) {}
}
