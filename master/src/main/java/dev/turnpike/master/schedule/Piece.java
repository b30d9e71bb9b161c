package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Task;
import java.util.ArrayList;
import java.util.List;

/** A task, or a part cut from one, that is waiting or running. It is answered exactly once. */
final class Piece {
  final Account account;
  final Task task;

  /** The workers that were lost while running it. */
  int strikes;

  final double queuedAt;

  /** The leases that may still answer it, those of silent workers included. */
  final List<Lease> leases = new ArrayList<>(1);

  /** Whether it is in its account's queue. */
  boolean waiting;

  boolean answered;

  Piece(Account account, Task task, int strikes, double queuedAt) {
    this.account = account;
    this.task = task;
    this.strikes = strikes;
    this.queuedAt = queuedAt;
  }

  Piece part(int from, int to) {
    return new Piece(account, task.slice(from, to), strikes, queuedAt);
  }

  void add(Lease lease) {
    leases.add(lease);
    account.running.add(lease);
  }

  void remove(Lease lease) {
    leases.remove(lease);
    account.running.remove(lease);
  }

  boolean isWanted() {
    return !answered && !account.closed;
  }

  /** The leases of workers that are being heard from. */
  long liveLeases() {
    return leases.stream().filter(lease -> !lease.seat().silent).count();
  }
}
