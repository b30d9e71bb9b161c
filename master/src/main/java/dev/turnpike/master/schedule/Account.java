package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.solver.run.Study;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One job's waiting work, what it has had of the workers, and what its points cost. */
public final class Account {
  /** A task shorter than this spends more time travelling than working. */
  private static final double SHORTEST_TASK_SECONDS = 1e-3;

  /** A longer one holds up other jobs, and is much to lose. */
  private static final double LONGEST_TASK_SECONDS = 0.5;

  private static final int MOST_TASK_BYTES = 1 << 20;

  /**
   * Where tasks keep to their expected time within this share, a batch is dealt out all at once.
   */
  private static final double STEADY = 0.1;

  private static final double UNSTEADY_SHARE = 0.6;
  private static final double MEMORY = 0.7;

  final String name;
  final Study study;
  final BiConsumer<Task, Reply> replies;
  final Deque<Piece> queue = new ArrayDeque<>();
  final Set<Lease> running = new LinkedHashSet<>();
  boolean closed;

  /** What the job has had; the parts of a sweep have one between them. */
  final Share share;

  /** Thread-seconds, counting running tasks at their expected length. */
  static final class Share {
    double served;
  }

  private double deviation = STEADY;
  private final Map<Class<?>, Double> secondsPerPoint = new HashMap<>();

  Account(String name, Study study, BiConsumer<Task, Reply> replies, Share share) {
    this.name = name;
    this.study = study;
    this.replies = replies;
    this.share = share;
  }

  /** The first piece that still needs an answer, which stays in the queue. */
  @Nullable Piece head() {
    while (!queue.isEmpty() && queue.element().answered) {
      queue.remove();
    }
    return queue.peek();
  }

  void enqueue(Piece piece, boolean first) {
    piece.waiting = true;
    if (first) {
      queue.addFirst(piece);
    } else {
      queue.addLast(piece);
    }
  }

  /** Takes from the head of the queue as much as suits a worker, one of so many threads. */
  Piece take(Seat seat, int threads, double now) {
    Piece piece = queue.remove();
    piece.waiting = false;
    int size = piece.task.size();
    int wanted =
        piece.task instanceof Task.Trials trials && piece.leases.isEmpty()
            ? portion(trials, seat, threads, now)
            : size;
    if (wanted >= size) {
      return piece;
    }
    enqueue(piece.part(wanted, size), true);
    return piece.part(0, wanted);
  }

  /**
   * An even share of all that is left, or less if times vary, so that workers finish a batch
   * together.
   */
  private int portion(Task.Trials trials, Seat seat, int threads, double now) {
    double measured = secondsPerPoint(trials);
    if (Double.isNaN(measured) && study.program().isPresent()) {
      return 1;
    }
    double each = Double.isNaN(measured) ? study.problem().space().work() * 1e-9 : measured;
    double left =
        trials.size() + running.stream().mapToDouble(lease -> pointsLeft(lease, each, now)).sum();
    // Holding some back evens out the ends, which must be worth the further trips.
    boolean allAtOnce =
        threads == 1
            || deviation < STEADY
            || deviation * each * left / threads < 2 * seat.tripSeconds;
    double fair =
        Math.ceil(
            (allAtOnce ? 1 : UNSTEADY_SHARE)
                    * left
                    / (threads * (seat.slowness < 1 + STEADY ? 1 : seat.slowness))
                - 0.01);
    double timely =
        Math.min(
            Math.max(fair, SHORTEST_TASK_SECONDS / each),
            LONGEST_TASK_SECONDS / (each * seat.slowness));
    long numbers =
        Math.max(trials.batch().points()[0].length, trials.batch().width(study.problem().space()));
    return (int) Math.max(1, Math.min(timely, (double) MOST_TASK_BYTES / (numbers * Double.BYTES)));
  }

  private static double pointsLeft(Lease lease, double secondsPerPoint, double now) {
    return Math.max(0, lease.piece().task.size() - (now - lease.sentAt()) / secondsPerPoint);
  }

  /** What a task should take on a typical worker; NaN until one like it has been measured. */
  double expectedSeconds(Task task) {
    return task instanceof Task.Stretch stretch
        ? stretch.seconds()
        : task.size() * secondsPerPoint((Task.Trials) task);
  }

  void measure(Task task, Tally tally) {
    if (task instanceof Task.Trials trials && tally.evaluationSeconds() > 0) {
      double surprise = Math.abs(tally.evaluationSeconds() / expectedSeconds(task) - 1);
      deviation =
          Double.isNaN(surprise) ? deviation : 0.9 * deviation + 0.1 * Math.min(1, surprise);
      secondsPerPoint.merge(
          trials.batch().getClass(),
          tally.evaluationSeconds() / task.size(),
          (old, latest) -> MEMORY * old + (1 - MEMORY) * latest);
    }
  }

  private double secondsPerPoint(Task.Trials trials) {
    return secondsPerPoint.getOrDefault(trials.batch().getClass(), Double.NaN);
  }
}
