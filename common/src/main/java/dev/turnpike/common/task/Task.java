package dev.turnpike.common.task;

import dev.turnpike.model.problem.Batch;

/** A pure function of a job, for one of its strands. */
public sealed interface Task {
  int strand();

  /** The number of parts into which the task can be cut. */
  int size();

  Task slice(int from, int to);

  /** Points to evaluate; {@code first} is the place of the first among the strand's evaluations. */
  record Trials(int strand, long first, Batch<?> batch) implements Task {
    @Override
    public int size() {
      return batch.size();
    }

    @Override
    public Task slice(int from, int to) {
      return new Trials(strand, first + from, batch.slice(from, to));
    }
  }

  /** A saved strand, for a worker to advance for about {@code seconds}. */
  record Stretch(int strand, byte[] state, double seconds) implements Task {
    @Override
    public int size() {
      return 1;
    }

    @Override
    public Task slice(int from, int to) {
      return this;
    }
  }
}
