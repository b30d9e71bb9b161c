package dev.turnpike.master.schedule;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.Events.Requeue;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;

/**
 * Hands tasks to workers so that every point is answered exactly once, whatever becomes of them. It
 * starts no thread and reads only the clock that it is given; someone must call {@link #tick}.
 */
public final class Scheduler {
  /** A task is run a second time once it has taken this many times as long as expected. */
  private static final double STRAGGLER_FACTOR = 3;

  private static final double STRAGGLER_MARGIN_SECONDS = 0.05;

  /** Compiling a job and starting its program make a worker's first tasks slow. */
  private static final double STRETCH_MARGIN_SECONDS = 2;

  /** The claim on the workers that a job can save up while it waits for the end of a batch. */
  private static final double SAVINGS_SECONDS = 2;

  private final Policy policy;
  private final DoubleSupplier clock;
  private final Events events;

  /** The worker that has waited longest for a task comes first. */
  private final Set<Seat> seats = new LinkedHashSet<>();

  private final List<Account> accounts = new ArrayList<>();
  private long lastLease;
  private double lastTick;

  public Scheduler(Policy policy, DoubleSupplier clock, Events events) {
    this.policy = policy;
    this.clock = clock;
    this.events = events;
    lastTick = clock.getAsDouble();
  }

  /**
   * Admits a job, or another part of the job of that name. {@code replies} gets each part of each
   * task once, and must not block.
   */
  public synchronized Account open(String name, Study study, BiConsumer<Task, Reply> replies) {
    Account.Share share =
        accounts.stream()
            .filter(other -> other.name.equals(name))
            .map(other -> other.share)
            .findFirst()
            .orElseGet(Account.Share::new);
    share.served = share.served == 0 ? leastServed() : share.served;
    Account account = new Account(name, study, replies, share);
    accounts.add(account);
    return account;
  }

  public synchronized void submit(Account account, Task task) {
    account.share.served = Math.max(account.share.served, leastServed() - SAVINGS_SECONDS);
    account.enqueue(new Piece(account, task, 0, clock.getAsDouble()), false);
    dispatch();
  }

  public synchronized void close(Account account) {
    account.closed = true;
    accounts.remove(account);
    for (Seat seat : seats) {
      seat.leases.values().stream()
          .filter(lease -> lease.piece().account == account)
          .forEach(lease -> seat.link.abandon(lease.id()));
      seat.link.forget(account.study);
    }
  }

  public synchronized Seat join(Offer offer, Link link) {
    Seat seat = new Seat(offer, link, clock.getAsDouble());
    seats.add(seat);
    dispatch();
    return seat;
  }

  public synchronized void heartbeat(Seat seat) {
    if (hear(seat)) {
      dispatch();
    }
  }

  public synchronized void drain(Seat seat) {
    seat.draining = true;
  }

  public synchronized void leave(Seat seat) {
    if (!seats.remove(seat)) {
      return;
    }
    boolean crashed = seat.isAvailable();
    for (Lease lease : seat.leases.values()) {
      lease.piece().remove(lease);
      recover(lease, seat.draining ? Requeue.DRAINED : Requeue.LOST, crashed);
    }
    seat.leases.clear();
    dispatch();
  }

  /** Takes a worker's reply. One that is unknown, repeated or second for its work is dropped. */
  public synchronized void reply(Seat seat, long id, Reply reply) {
    hear(seat);
    Lease lease = seat.leases.remove(id);
    if (lease != null) {
      lease.piece().remove(lease);
      if (reply instanceof Reply.Abandoned) {
        recover(lease, Requeue.DRAINED, false);
      } else if (lease.piece().isWanted()) {
        accept(
            lease,
            fits(lease.piece(), reply)
                ? reply
                : new Reply.Failed(
                    "Worker " + seat.offer.name() + " sent a reply that does not fit its task."));
      }
    }
    dispatch();
  }

  /** Ends the leases of silent workers, and duplicates stragglers. Call it many times a second. */
  public synchronized void tick() {
    double now = clock.getAsDouble();
    // If it was the master that stood still, the workers have had no chance to be heard.
    boolean stalled = now - lastTick > policy.leaseSeconds() / 2;
    lastTick = now;
    for (Seat seat : seats) {
      seat.heardAt = stalled ? now : seat.heardAt;
      if (!seat.silent && now - seat.heardAt > policy.leaseSeconds()) {
        seat.silent = true;
        seat.leases.values().forEach(lease -> recover(lease, Requeue.SILENT, false));
      }
    }
    dispatch();
    seats.stream()
        .flatMap(seat -> seat.leases.values().stream())
        .filter(lease -> isStraggling(lease, now))
        .toList()
        .forEach(this::duplicate);
  }

  public synchronized Capacity capacity(Optional<String> program) {
    int threads = 0;
    int widest = 0;
    for (Seat seat : seats) {
      if (seat.isAvailable() && seat.serves(program)) {
        threads += seat.offer.threads();
        widest = Math.max(widest, seat.offer.threads());
      }
    }
    return new Capacity(threads, widest, accounts.size());
  }

  public synchronized List<WorkerView> workers() {
    double now = clock.getAsDouble();
    return seats.stream()
        .map(seat -> seat.view(now))
        .sorted(Comparator.comparing(view -> view.offer().name()))
        .toList();
  }

  public synchronized int waitingPoints() {
    return accounts.stream()
        .flatMap(account -> account.queue.stream())
        .mapToInt(piece -> piece.task.size())
        .sum();
  }

  /** Returns whether the worker had been given up as silent. */
  private boolean hear(Seat seat) {
    boolean wasSilent = seat.silent;
    seat.silent = false;
    seat.heardAt = clock.getAsDouble();
    return wasSilent;
  }

  private static boolean fits(Piece piece, Reply reply) {
    if (piece.task instanceof Task.Trials trials && reply instanceof Reply.Outcomes outcomes) {
      return outcomes.rows().length == trials.size()
          && outcomes.rows()[0].length
              == trials.batch().width(piece.account.study.problem().space());
    }
    return reply instanceof Reply.Failed
        || (piece.task instanceof Task.Stretch && reply instanceof Reply.Advanced);
  }

  private void accept(Lease lease, Reply reply) {
    Piece piece = lease.piece();
    double now = clock.getAsDouble();
    double expected = piece.account.expectedSeconds(piece.task);
    if (reply instanceof Reply.Done done) {
      lease.seat().credit(lease, done.tally(), now);
      if (piece.task instanceof Task.Trials) {
        lease.seat().notePace(done.tally().evaluationSeconds() / expected);
      }
      piece.account.measure(piece.task, done.tally());
      events.answered(done.tally(), now - lease.sentAt());
      piece.account.share.served +=
          done.tally().seconds() - (Double.isNaN(expected) ? 0 : expected);
    }
    for (Lease overtaken : piece.leases) {
      if (overtaken.sentAt() < lease.sentAt()) {
        overtaken
            .seat()
            .notePace((now - overtaken.sentAt()) / (expected + STRAGGLER_MARGIN_SECONDS));
      }
      overtaken.seat().link.abandon(overtaken.id());
    }
    answer(piece, reply);
  }

  private static void answer(Piece piece, Reply reply) {
    piece.answered = true;
    piece.account.replies.accept(piece.task, reply);
  }

  /** Queues again the piece of a lease that has come to nothing, unless another worker has it. */
  private void recover(Lease lease, Requeue reason, boolean crashed) {
    Piece piece = lease.piece();
    // Equations cannot take a worker down, so only an external program is ever suspected.
    boolean suspected = crashed && piece.account.study.program().isPresent();
    piece.strikes += suspected ? 1 : 0;
    if (!piece.isWanted() || piece.waiting || piece.liveLeases() > 0) {
      return;
    }
    events.requeued(reason, piece.account.name, lease.seat().offer.name());
    if (!suspected) {
      piece.account.enqueue(piece, true);
    } else if (piece.task instanceof Task.Stretch) {
      answer(piece, new Reply.Abandoned());
    } else if (lease.alone() && piece.task.size() == 1) {
      answer(piece, fatal(piece));
    } else {
      piece.answered = true;
      for (int i = piece.task.size() - 1; i >= 0; i--) {
        piece.account.enqueue(
            new Piece(
                piece.account, piece.task.slice(i, i + 1), piece.strikes, clock.getAsDouble()),
            true);
      }
    }
  }

  private static Reply fatal(Piece piece) {
    double[] failure =
        new double[((Task.Trials) piece.task).batch().width(piece.account.study.problem().space())];
    failure[0] = Double.NaN;
    String complaint =
        "A point was counted as failed because "
            + piece.strikes
            + " workers were lost while evaluating it.";
    return new Reply.Outcomes(new double[][] {failure}, new Tally(0, 0, 1, 1, 0, complaint));
  }

  /** Gives one task at a time to each worker with credit, from the job that has had the least. */
  private void dispatch() {
    boolean sent = true;
    while (sent && accounts.stream().anyMatch(account -> account.head() != null)) {
      sent = false;
      for (Seat seat : seats.stream().filter(Seat::hasCredit).toList()) {
        Account neediest = null;
        for (Account account : accounts) {
          if (account.head() != null
              && seat.serves(account.study.program())
              && (neediest == null || account.share.served < neediest.share.served)) {
            neediest = account;
          }
        }
        sent |= neediest != null && offer(seat, neediest);
      }
    }
  }

  /** A point on its last try runs alone on its worker, so that no other is blamed with it. */
  private boolean offer(Seat seat, Account account) {
    Piece head = requireNonNull(account.head());
    boolean alone = head.strikes > 0 && head.strikes >= policy.tries() - 1;
    if (alone && !seat.leases.isEmpty()) {
      return false;
    }
    Piece piece =
        account.take(seat, capacity(account.study.program()).threads(), clock.getAsDouble());
    events.dispatched(clock.getAsDouble() - piece.queuedAt);
    double expected = account.expectedSeconds(piece.task);
    account.share.served += Double.isNaN(expected) ? 0 : expected;
    lease(seat, piece, alone);
    return true;
  }

  private void lease(Seat seat, Piece piece, boolean alone) {
    Lease lease = new Lease(++lastLease, piece, seat, clock.getAsDouble(), alone);
    piece.add(lease);
    seat.leases.put(lease.id(), lease);
    seats.remove(seat);
    seats.add(seat);
    seat.link.send(lease.id(), piece.account.study, piece.task);
  }

  private static boolean isStraggling(Lease lease, double now) {
    Piece piece = lease.piece();
    double margin =
        piece.task instanceof Task.Stretch ? STRETCH_MARGIN_SECONDS : STRAGGLER_MARGIN_SECONDS;
    return piece.isWanted()
        && now - lease.sentAt()
            > STRAGGLER_FACTOR * piece.account.expectedSeconds(piece.task) + margin
        && !piece.waiting
        && piece.strikes == 0
        && !lease.seat().silent
        && piece.liveLeases() == 1;
  }

  private void duplicate(Lease slow) {
    seats.stream()
        .filter(
            seat ->
                seat != slow.seat()
                    && seat.hasCredit()
                    && seat.serves(slow.piece().account.study.program()))
        .min(Comparator.comparingDouble(seat -> seat.slowness))
        .ifPresent(
            seat -> {
              events.requeued(
                  Requeue.STRAGGLER, slow.piece().account.name, slow.seat().offer.name());
              lease(seat, slow.piece(), false);
            });
  }

  /** Among the jobs that are waiting for a worker. If none is, nobody has a claim on the others. */
  private double leastServed() {
    return accounts.stream()
        .filter(account -> account.head() != null)
        .mapToDouble(account -> account.share.served)
        .min()
        .orElseGet(
            () -> accounts.stream().mapToDouble(account -> account.share.served).max().orElse(0));
  }
}
