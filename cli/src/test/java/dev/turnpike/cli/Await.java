package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.common.Threads;
import java.util.concurrent.Callable;

/** Waits for something that other threads or processes bring about. */
final class Await {
  private static final int SECONDS = 90;

  private Await() {}

  static void until(String what, Callable<Boolean> condition) {
    double deadline = Threads.now() + SECONDS;
    try {
      while (!condition.call()) {
        assertThat(Threads.now() < deadline && Threads.sleep(0.02))
            .as("within %d s, %s", SECONDS, what)
            .isTrue();
      }
    } catch (Exception e) {
      throw new AssertionError("while waiting until " + what, e);
    }
  }
}
