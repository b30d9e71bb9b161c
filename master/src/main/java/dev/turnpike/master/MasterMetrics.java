package dev.turnpike.master;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.net.Meters;
import dev.turnpike.common.task.Tally;
import dev.turnpike.master.jobs.JobListener;
import dev.turnpike.master.jobs.JobQueue;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.SchedulerListener;
import dev.turnpike.master.schedule.WorkerView;
import dev.turnpike.master.store.Store;
import dev.turnpike.solver.Status;
import io.micrometer.core.instrument.Counter;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The master's metrics, and the log lines for work that had to be handed out again. */
final class MasterMetrics implements SchedulerListener, JobListener {
  private static final Logger LOG = LoggerFactory.getLogger(MasterMetrics.class);

  private final Meters meters = new Meters("turnpike");
  private final DoubleConsumer queueWait =
      meters.histogram("queue.wait", "Time that a task waited for a worker");
  private final DoubleConsumer roundTrip =
      meters.histogram("round.trip", "Time from sending a task to its reply");
  private final DoubleConsumer generation =
      meters.histogram(
          "generation", "Time from asking for a batch to telling the search its outcomes");
  private final Counter saveFailures =
      meters.counter("store.failures", "Writes to the store that failed");
  private final Map<Requeue, Counter> requeues = new EnumMap<>(Requeue.class);
  private volatile long answeredAt = System.currentTimeMillis();
  private volatile long savedAt;

  MasterMetrics() {
    for (Requeue reason : Requeue.values()) {
      requeues.put(
          reason, meters.counter("requeues", "Tasks handed out again", "reason", word(reason)));
    }
    meters.gauge(
        "last.progress.timestamp.seconds",
        "When a task was last answered, or else the master started",
        () -> answeredAt / 1e3);
    meters.gauge(
        "last.snapshot.timestamp.seconds",
        "When a running job was last saved",
        () -> savedAt / 1e3);
  }

  Meters meters() {
    return meters;
  }

  void observe(Scheduler scheduler, JobQueue queue, Store store) {
    meters.gauge(
        "workers",
        "Workers that take tasks",
        () ->
            scheduler.workers().stream()
                .filter(worker -> !worker.silent() && !worker.draining())
                .count());
    meters.gauge(
        "threads",
        "Threads of those workers",
        () -> scheduler.capacity(Optional.empty()).threads());
    meters.gauge(
        "running.tasks",
        "Tasks out with workers",
        () -> scheduler.workers().stream().mapToInt(WorkerView::runningTasks).sum());
    meters.gauge(
        "waiting.points",
        "Trial vectors and stretches that wait for a worker",
        scheduler::waitingPoints);
    for (Status status : Status.values()) {
      meters.gauge(
          "jobs",
          "Jobs by state",
          () -> status.ended() ? store.count(status) : queue.count(status),
          "state",
          status.word());
    }
  }

  @Override
  public void dispatched(double queuedSeconds) {
    queueWait.accept(queuedSeconds);
  }

  @Override
  public void answered(Tally tally, double roundTripSeconds) {
    meters.record(tally);
    roundTrip.accept(roundTripSeconds);
    answeredAt = System.currentTimeMillis();
  }

  @Override
  public void requeued(Requeue reason, String job, String worker) {
    requireNonNull(requeues.get(reason)).increment();
    LOG.atLevel(
            reason == Requeue.STRAGGLER ? org.slf4j.event.Level.DEBUG : org.slf4j.event.Level.INFO)
        .log("job {}: a task of worker {} goes to another ({})", job, worker, word(reason));
  }

  @Override
  public void generation(double seconds) {
    generation.accept(seconds);
  }

  @Override
  public void saved() {
    savedAt = System.currentTimeMillis();
  }

  @Override
  public void saveFailed() {
    saveFailures.increment();
  }

  private static String word(Requeue reason) {
    return reason.name().toLowerCase(Locale.ROOT);
  }
}
