package dev.turnpike.common.task;

import java.util.Set;

/** What a worker brings: so many tasks at once, and these external programs. */
public record Offer(String name, int threads, Set<String> programs) {
  public static final int MOST_THREADS = 4096;
}
