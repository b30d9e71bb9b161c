package dev.turnpike.master.schedule;

import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Tally;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's state for one connected worker. Opaque outside this package, and guarded by the
 * scheduler's lock.
 */
public final class WorkerHandle {
  /** The weight of the old value in each moving average. */
  private static final double SMOOTHING = 0.7;

  final Offer offer;
  final WorkerLink link;
  final Map<Long, Lease> leases = new LinkedHashMap<>();

  /** See {@link WorkerMemory#instance}. */
  final String instance;

  /** The tasks of earlier streams that it is still running, and that have not been sent again. */
  final Set<KeptTask> unclaimed = new LinkedHashSet<>();

  boolean hasClaims;

  /** When it was last heard after a gap, in which it may have given up on its stream. */
  double lastGapAt = Double.NEGATIVE_INFINITY;

  /** Once its stream has broken: until when its kept tasks wait for it. */
  double awaitedUntil;

  /** Whether its stream broke with no sign of trouble before, as when a process dies. */
  boolean vanished;

  /** The run whose task it answered last. */
  @Nullable TaskQueue lastServed;

  final double joinedAt;
  double lastHeardAt;

  /** Whether its lease has expired. Any message from it clears this. */
  boolean silent;

  boolean draining;

  /** The moving average of its task times relative to the expected ones; at least 1. */
  double slowdown = 1;

  /** The moving average of a task's round trip, less the time spent working on it. */
  double transitSeconds;

  private long tasks;
  private long evaluations;
  private double workingSeconds;
  private double queuedSeconds;
  private double wireSeconds;

  WorkerHandle(Offer offer, WorkerLink link, String instance, double now) {
    this.instance = instance;
    this.offer = offer;
    this.link = link;
    joinedAt = now;
    lastHeardAt = now;
  }

  boolean isAvailable() {
    return !silent && !draining;
  }

  /** A worker has one slot for each thread; an exclusive lease takes them all. */
  int freeSlots() {
    boolean reserved = leases.size() == 1 && leases.values().iterator().next().exclusive;
    return isAvailable() && !reserved
        ? Math.max(0, offer.threads() - leases.size() - unclaimed.size())
        : 0;
  }

  boolean keepsTasks() {
    return !instance.isEmpty();
  }

  boolean serves(Optional<String> program) {
    return program.isEmpty() || offer.programs().contains(program.get());
  }

  void recordSlowdown(double ratio) {
    if (Double.isFinite(ratio)) {
      slowdown = Math.max(1, SMOOTHING * slowdown + (1 - SMOOTHING) * ratio);
    }
  }

  void recordReply(Lease lease, Tally tally, double now) {
    tasks++;
    evaluations += tally.evaluations();
    workingSeconds += tally.seconds();
    queuedSeconds += lease.sentAt - lease.pending.queuedAt;
    double transit = Math.max(0, now - lease.sentAt - tally.seconds());
    wireSeconds += transit;
    transitSeconds = SMOOTHING * transitSeconds + (1 - SMOOTHING) * transit;
  }

  WorkerView view(double now) {
    return new WorkerView(
        offer,
        silent,
        draining,
        leases.size(),
        tasks,
        evaluations,
        now - joinedAt,
        workingSeconds,
        queuedSeconds,
        wireSeconds);
  }
}
