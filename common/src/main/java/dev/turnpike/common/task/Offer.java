package dev.turnpike.common.task;

import java.util.Set;

/** A worker's capacity: the tasks that it runs at once, and the external programs that it has. */
public record Offer(String name, int threads, Set<String> programs) {
  public static final int MOST_THREADS = 4096;
}
