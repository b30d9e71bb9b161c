package dev.turnpike.master.schedule;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The tasks that returning workers have kept, until the same points are asked for again. A claim
 * only steers a task to its worker, which checks that it is the one it has. Guarded by the
 * scheduler's lock.
 */
final class Claims {
  private static final Comparator<KeptTask> PLACE =
      Comparator.comparing(KeptTask::run)
          .thenComparingInt(KeptTask::strand)
          .thenComparingLong(KeptTask::first);

  /** A task, and the worker that has kept it. */
  record Claim(PendingTask pending, WorkerHandle worker) {}

  private final NavigableMap<KeptTask, WorkerHandle> holders = new TreeMap<>(PLACE);

  boolean isEmpty() {
    return holders.isEmpty();
  }

  void add(WorkerHandle worker, WorkerMemory memory) {
    worker.unclaimed.addAll(memory.running());
    for (List<KeptTask> tasks : List.of(memory.running(), memory.finished())) {
      for (KeptTask task : tasks) {
        holders.remove(task);
        holders.put(task, worker);
      }
    }
    worker.hasClaims = !memory.running().isEmpty() || !memory.finished().isEmpty();
  }

  /** Ends a worker's claims, and has it stop what is still running for them. */
  void drop(WorkerHandle worker) {
    if (worker.hasClaims) {
      holders.values().removeIf(worker::equals);
      worker.unclaimed.forEach(worker.link::drop);
      worker.unclaimed.clear();
      worker.hasClaims = false;
    }
  }

  /** Takes the claimed parts out of a task. One that is out already can only be claimed whole. */
  List<Claim> take(PendingTask pending) {
    if (!pending.isWanted() || !(pending.task instanceof Task.Trials trials)) {
      return List.of();
    }
    KeptTask whole = KeptTask.of(pending.queue.run, trials);
    KeptTask beyond = new KeptTask(whole.run(), whole.strand(), whole.first() + whole.count(), 0);
    List<Claim> found = new ArrayList<>();
    List<PendingTask> unclaimed = new ArrayList<>();
    int done = 0;
    for (KeptTask kept : List.copyOf(holders.subMap(whole, beyond).keySet())) {
      int from = (int) (kept.first() - whole.first());
      if (kept.equals(whole)) {
        pending.queue.withdraw(pending);
        return List.of(claim(kept, pending));
      }
      if (pending.leases.isEmpty()
          && from >= done
          && kept.count() > 0
          && kept.count() <= whole.count() - from) {
        if (from > done) {
          unclaimed.add(0, pending.part(done, from));
        }
        done = from + kept.count();
        found.add(claim(kept, pending.part(from, done)));
      }
    }
    if (done > 0) {
      pending.queue.withdraw(pending);
      if (done < whole.count()) {
        unclaimed.add(0, pending.part(done, whole.count()));
      }
      unclaimed.forEach(part -> pending.queue.enqueue(part, true));
    }
    return found;
  }

  private Claim claim(KeptTask kept, PendingTask pending) {
    WorkerHandle worker = requireNonNull(holders.remove(kept));
    worker.unclaimed.remove(kept);
    // Whoever was thought lost while running it is alive.
    pending.crashes = 0;
    return new Claim(pending, worker);
  }
}
