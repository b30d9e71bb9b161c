package dev.turnpike.common.task;

/** A worker's reply to a task. */
public sealed interface Reply {
  /** A task that was done. */
  sealed interface Done extends Reply {
    Tally tally();
  }

  /** The answer to {@link Task.Trials}. */
  record Outcomes(double[][] rows, Tally tally) implements Done {}

  /** The answer to {@link Task.Stretch}. */
  record Advanced(byte[] state, Tally tally) implements Done {}

  /** The task cannot be done, which fails its job. */
  record Failed(String reason) implements Reply {}

  /** The task was dropped, and says nothing about its points. */
  record Abandoned() implements Reply {}
}
