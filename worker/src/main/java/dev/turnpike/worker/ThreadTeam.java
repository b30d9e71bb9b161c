package dev.turnpike.worker;

import dev.turnpike.common.Threads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A fixed number of threads, of which the idle ones help the busy ones. */
final class ThreadTeam implements AutoCloseable {
  private final int size;
  private final ExecutorService pool;
  private final AtomicInteger busy = new AtomicInteger();

  ThreadTeam(int size) {
    this.size = size;
    pool = Executors.newFixedThreadPool(size, Threads.named("task"));
  }

  int idle() {
    return Math.max(0, size - busy.get());
  }

  void start(Runnable work) {
    busy.incrementAndGet();
    pool.execute(
        () -> {
          try {
            work.run();
          } finally {
            busy.decrementAndGet();
          }
        });
  }

  /** Computes all the parts. The caller takes them in turn with the helpers, so it never idles. */
  <T> List<T> share(int parts, IntFunction<T> part) {
    List<CompletableFuture<T>> results =
        Stream.generate(CompletableFuture<T>::new).limit(parts).toList();
    AtomicInteger next = new AtomicInteger();
    Runnable work =
        () -> {
          for (int i = next.getAndIncrement(); i < parts; i = next.getAndIncrement()) {
            try {
              results.get(i).complete(part.apply(i));
            } catch (RuntimeException | OutOfMemoryError e) {
              results.get(i).completeExceptionally(e);
            }
          }
        };
    for (int helpers = Math.min(idle(), parts - 1); helpers > 0; helpers--) {
      start(work);
    }
    work.run();
    try {
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
