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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's state for one run: its waiting and running tasks, its use of the workers, and the
 * measured cost of its points. Opaque outside this package, and guarded by the scheduler's lock.
 */
public final class TaskQueue {
  /** Batches are not split into tasks shorter than this, which the round trip would dominate. */
  private static final double MIN_TASK_SECONDS = 1e-3;

  /** Tasks are kept below this, so that other jobs get their turn and a lost task costs little. */
  private static final double MAX_TASK_SECONDS = 0.5;

  /** Bounds the points, and the outcomes, of a task with more than one point. */
  private static final int MAX_CHUNK_BYTES = 1 << 20;

  /** Task times whose mean relative error is below this count as predictable. */
  private static final double STEADY_DEVIATION = 0.1;

  /** The fraction of its even share that a worker gets at once if times are not predictable. */
  private static final double UNSTEADY_FRACTION = 0.6;

  /** The weight of the old value in the moving average of a point's cost. */
  private static final double COST_SMOOTHING = 0.7;

  /** The same for the relative error of expected times. */
  private static final double DEVIATION_SMOOTHING = 0.9;

  /** Keeps a share that is barely above a whole number of points from being rounded up. */
  private static final double ROUNDING_SLACK = 0.01;

  /**
   * A point of equations that takes this long is worth waiting for, as any point of a program is.
   */
  private static final double COSTLY_POINT_SECONDS = 2;

  final Requester requester;

  /** See {@link KeptTask#run}. */
  final String run;

  final Study study;
  final BiConsumer<Task, Reply> replies;
  final Deque<PendingTask> waiting = new ArrayDeque<>();
  final Set<Lease> running = new LinkedHashSet<>();
  boolean closed;

  /** Whether it sends no more tasks. */
  boolean paused;

  /** The points of {@link #running}, with duplicates. */
  int leasedPoints;

  /** Until this time, it is expected to answer its last reply with a new task. */
  double expectedUntil = Double.NEGATIVE_INFINITY;

  final FairShares.Share ownerShare;

  /** Common to all parts of a job, so that a sweep gets one job's share of the workers. */
  final FairShares.Share jobShare;

  /** The moving average of |measured / expected - 1| over task times. */
  private double deviation = STEADY_DEVIATION;

  private final Map<Class<?>, Double> secondsPerPoint = new HashMap<>();

  TaskQueue(
      Requester requester,
      String run,
      Study study,
      BiConsumer<Task, Reply> replies,
      FairShares.Share ownerShare,
      FairShares.Share jobShare) {
    this.requester = requester;
    this.run = run;
    this.study = study;
    this.replies = replies;
    this.ownerShare = ownerShare;
    this.jobShare = jobShare;
  }

  /**
   * The first unanswered task, which is not removed; null if there is none, or the job has all its
   * points out.
   */
  @Nullable PendingTask head() {
    while (!waiting.isEmpty() && waiting.element().answered) {
      waiting.remove();
    }
    return waiting.isEmpty() || paused || room() <= 0 ? null : waiting.peek();
  }

  /** So many more points may be out at once, or more. Those of an expired lease count as lost. */
  private int room() {
    int most = study.parallel().orElse(Integer.MAX_VALUE);
    return most
        - (leasedPoints < most
            ? leasedPoints
            : out().mapToInt(pending -> pending.task.size()).sum());
  }

  /** The tasks from which an answer is expected. */
  Stream<PendingTask> out() {
    return running.stream()
        .filter(lease -> !lease.expired)
        .map(lease -> lease.pending)
        .filter(PendingTask::isWanted)
        .distinct();
  }

  /** Whether running a task again would cost more than waiting for its worker. */
  boolean isCostly(Task task) {
    return task instanceof Task.Trials trials
        && pointBytes(task) <= MAX_CHUNK_BYTES
        && (study.program().isPresent() || secondsPerPoint(trials) >= COSTLY_POINT_SECONDS);
  }

  void withdraw(PendingTask pending) {
    if (pending.waiting) {
      pending.waiting = false;
      waiting.removeLastOccurrence(pending);
    }
  }

  void enqueue(PendingTask pending, boolean first) {
    pending.waiting = true;
    if (first) {
      waiting.addFirst(pending);
    } else {
      waiting.addLast(pending);
    }
  }

  /**
   * Removes the first task, or a chunk of it sized for this worker. {@code threads} counts all
   * threads that can serve the job.
   */
  PendingTask take(WorkerHandle worker, int threads, double now) {
    PendingTask pending = waiting.remove();
    pending.waiting = false;
    int size = pending.task.size();
    int wanted =
        pending.task instanceof Task.Trials trials && pending.leases.isEmpty()
            ? Math.min(
                Math.min(room(), Math.max(1, study.parallel().orElse(Integer.MAX_VALUE) / threads)),
                chunkSize(trials, worker, threads, now))
            : size;
    if (wanted >= size) {
      return pending;
    }
    enqueue(pending.part(wanted, size), true);
    return pending.part(0, wanted);
  }

  /**
   * The number of points to send: an even share of what is left of the batch, or less if times
   * vary, so that workers finish together. Always at least 1, however large a point is.
   */
  private int chunkSize(Task.Trials trials, WorkerHandle worker, int threads, double now) {
    double measured = secondsPerPoint(trials);
    if (Double.isNaN(measured) ? study.program().isPresent() : measured > MAX_TASK_SECONDS / 2) {
      return 1;
    }
    double pointSeconds = Double.isNaN(measured) ? CostEstimate.secondsPerPoint(study) : measured;
    double left =
        trials.size()
            + running.stream().mapToDouble(lease -> pointsLeft(lease, pointSeconds, now)).sum();
    // Smaller chunks balance the end of a batch, but only pay if that outweighs more round trips.
    boolean allAtOnce =
        threads == 1
            || deviation < STEADY_DEVIATION
            || deviation * pointSeconds * left / threads < 2 * worker.transitSeconds;
    double evenShare =
        Math.ceil(
            (allAtOnce ? 1 : UNSTEADY_FRACTION)
                    * left
                    / (threads * (worker.slowdown < 1 + STEADY_DEVIATION ? 1 : worker.slowdown))
                - ROUNDING_SLACK);
    double withinTimeLimits =
        Math.min(
            Math.max(evenShare, MIN_TASK_SECONDS / pointSeconds),
            MAX_TASK_SECONDS / (pointSeconds * worker.slowdown));
    return (int)
        Math.max(1, Math.min(withinTimeLimits, (double) MAX_CHUNK_BYTES / pointBytes(trials)));
  }

  /**
   * The size of one of the task's points or, if known and larger, of its outcome; 0 for a stretch.
   */
  long pointBytes(Task task) {
    if (!(task instanceof Task.Trials trials)) {
      return 0;
    }
    long numbers =
        Math.max(
            trials.batch().points()[0].length,
            trials.batch().width(study.problem().space()).orElse(0));
    return numbers * Double.BYTES;
  }

  private static double pointsLeft(Lease lease, double secondsPerPoint, double now) {
    return Math.max(0, lease.pending.task.size() - (now - lease.sentAt) / secondsPerPoint);
  }

  /**
   * The task's expected time on a typical worker; NaN until its kind of batch has been measured.
   */
  double expectedSeconds(Task task) {
    return task instanceof Task.Stretch stretch
        ? stretch.seconds()
        : task.size() * secondsPerPoint((Task.Trials) task);
  }

  void measure(Task task, Tally tally) {
    if (task instanceof Task.Trials trials && tally.evaluationSeconds() > 0) {
      double relativeError = Math.abs(tally.evaluationSeconds() / expectedSeconds(task) - 1);
      deviation =
          Double.isNaN(relativeError)
              ? deviation
              : DEVIATION_SMOOTHING * deviation
                  + (1 - DEVIATION_SMOOTHING) * Math.min(1, relativeError);
      secondsPerPoint.merge(
          trials.batch().getClass(),
          tally.evaluationSeconds() / task.size(),
          (old, latest) -> COST_SMOOTHING * old + (1 - COST_SMOOTHING) * latest);
    }
  }

  private double secondsPerPoint(Task.Trials trials) {
    return secondsPerPoint.getOrDefault(trials.batch().getClass(), Double.NaN);
  }
}
