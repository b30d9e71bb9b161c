package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Task;
import dev.turnpike.solver.run.Study;

/** The way to one worker. No method may block, or call back into the scheduler. */
public interface Link {
  /** The worker owes exactly one reply for each id. */
  void send(long id, Study study, Task task);

  /** The task's answer is no longer needed. */
  void abandon(long id);

  /** No more tasks of this job will come. */
  void forget(Study study);
}
