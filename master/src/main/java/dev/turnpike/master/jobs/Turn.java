package dev.turnpike.master.jobs;

import dev.turnpike.master.store.Store;

/**
 * A job that has not ended, with the time that it has spent running. Times are seconds on one
 * clock. Guarded by the queue's lock.
 */
final class Turn {
  /** The running times at which a job falls behind those that have had less. */
  private static final double[] LEVEL_SECONDS = {1, 4, 16, 64};

  final Store.Entry entry;

  /** The bytes that its parts take beyond the first. */
  long extraMemory;

  boolean hasParts;

  private boolean running;
  private double since;
  private double earlierSeconds;

  Turn(Store.Entry entry, double now) {
    this.entry = entry;
    since = now;
  }

  void begin(double now) {
    running = true;
    since = now;
  }

  void end(double now) {
    earlierSeconds += now - since;
    running = false;
    since = now;
    extraMemory = 0;
  }

  /** Lets it count as a new job. */
  void renew() {
    earlierSeconds = 0;
  }

  /** How long it has now been running, or waiting. */
  double age(double now) {
    return now - since;
  }

  int level(double now) {
    double seconds = earlierSeconds + (running ? age(now) : 0);
    int level = 0;
    while (level < LEVEL_SECONDS.length && seconds >= LEVEL_SECONDS[level]) {
      level++;
    }
    return level;
  }

  long memory() {
    return entry.memory() + extraMemory;
  }
}
