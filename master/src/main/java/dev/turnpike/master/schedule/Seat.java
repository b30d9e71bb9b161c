package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Tally;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A connected worker, as the scheduler knows it. */
public final class Seat {
  private static final double MEMORY = 0.7;

  final Offer offer;
  final Link link;
  final Map<Long, Lease> leases = new LinkedHashMap<>();
  final double joinedAt;
  double heardAt;
  boolean silent;
  boolean draining;

  /** The time it takes over what a typical worker takes. */
  double slowness = 1;

  /** The time that a task has lately spent on its way there and back. */
  double tripSeconds;

  private long tasks;
  private long evaluations;
  private double workingSeconds;
  private double queuedSeconds;
  private double wireSeconds;

  Seat(Offer offer, Link link, double now) {
    this.offer = offer;
    this.link = link;
    joinedAt = now;
    heardAt = now;
  }

  boolean isAvailable() {
    return !silent && !draining;
  }

  boolean hasCredit() {
    boolean reserved = leases.size() == 1 && leases.values().iterator().next().alone();
    return isAvailable() && leases.size() < offer.threads() && !reserved;
  }

  boolean serves(Optional<String> program) {
    return program.isEmpty() || offer.programs().contains(program.get());
  }

  void notePace(double ratio) {
    if (Double.isFinite(ratio)) {
      slowness = Math.max(1, MEMORY * slowness + (1 - MEMORY) * ratio);
    }
  }

  void credit(Lease lease, Tally tally, double now) {
    tasks++;
    evaluations += tally.evaluations();
    workingSeconds += tally.seconds();
    queuedSeconds += lease.sentAt() - lease.piece().queuedAt;
    double trip = Math.max(0, now - lease.sentAt() - tally.seconds());
    wireSeconds += trip;
    tripSeconds = MEMORY * tripSeconds + (1 - MEMORY) * trip;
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
