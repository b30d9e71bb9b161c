package dev.turnpike.master.jobs;

import dev.turnpike.solver.run.Study;

/** The journals of a job's parts. */
public interface Journals {
  Journal of(int part, Study study);

  /** Whether a part has work that was saved earlier. */
  default boolean hasSaved(int part) {
    return false;
  }
}
