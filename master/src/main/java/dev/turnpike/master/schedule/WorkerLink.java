package dev.turnpike.master.schedule;

import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.run.Study;

/**
 * The scheduler's connection to one worker. Methods are called under the scheduler's lock, so none
 * may block or call back into it.
 */
public interface WorkerLink {
  /**
   * Sends a task, to which the worker must reply exactly once with the same id. It is to be kept if
   * {@code run} is not empty.
   */
  void send(long id, Study study, Task task, String run);

  /** Asks how long a kept task has been running. There is no answer if it has ended. */
  default void probe(long id) {}

  /** Has the worker stop a task that it kept from an earlier stream. */
  default void drop(KeptTask task) {}

  /** Ends a stream that a later one of the same worker has replaced. */
  default void close() {}

  /** Asks the worker to stop a task whose result is no longer needed. It still replies. */
  void abandon(long id);

  /** Lets the worker drop its compiled copy of a job that will send no more tasks. */
  void forget(Study study);

  /** The size in bytes of the largest point or outcome that can travel on this link. */
  default long maxPointBytes() {
    return Long.MAX_VALUE;
  }
}
