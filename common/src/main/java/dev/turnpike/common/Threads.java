package dev.turnpike.common;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Named threads that never keep the process alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  public static Thread start(String name, Runnable task) {
    Thread thread = named(name).newThread(task);
    thread.start();
    return thread;
  }

  /** Runs a task again and again, with this pause in between, until the thread is interrupted. */
  public static Thread repeat(String name, double pauseSeconds, Runnable task) {
    return start(
        name,
        () -> {
          while (sleep(pauseSeconds)) {
            task.run();
          }
        });
  }

  /** Returns false if the sleep was interrupted. */
  public static boolean sleep(double seconds) {
    try {
      TimeUnit.NANOSECONDS.sleep(nanos(seconds));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Seconds on a clock that never jumps. */
  public static double now() {
    return System.nanoTime() / 1e9;
  }

  public static long nanos(double seconds) {
    return (long) (seconds * 1e9);
  }
}
