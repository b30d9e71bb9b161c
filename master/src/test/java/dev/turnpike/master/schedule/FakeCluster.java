package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Workers that exist only as events on a fake clock, around a real scheduler. */
final class FakeCluster implements SchedulerListener {
  static final double LEASE = 5;
  static final Study EQUATIONS = study(false);
  static final Study PROGRAM = study(true);

  final Random random;
  Scheduler scheduler;
  final List<FakeJob> jobs = new ArrayList<>();

  /** How often the evaluation of each point has begun, by its run and number. */
  final Map<String, Integer> starts = new HashMap<>();

  double masterPausedUntil;
  private final SchedulerConfig config;
  final List<FakeWorker> workers = new ArrayList<>();
  final Map<Requeue, Integer> requeues = new EnumMap<>(Requeue.class);
  double now;

  /** The time that a point takes on a worker of slowness 1. */
  double pointSeconds = 0.1;

  /** The chance that a reply is sent twice. */
  double echo;

  /** Whether evaluating a point ends the worker. */
  Predicate<double[]> fatal = point -> false;

  private record Event(double time, long order, Runnable action) {}

  private final Queue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::order));
  private long order;

  FakeCluster(long seed, int tries) {
    this(seed, tries, 0.05);
  }

  FakeCluster(long seed, int tries, double tickSeconds) {
    random = new Random(seed);
    config = new SchedulerConfig(LEASE, tries);
    scheduler = new Scheduler(config, () -> now, this);
    every(
        tickSeconds,
        () -> {
          if (now >= masterPausedUntil) {
            scheduler.tick();
          }
        });
  }

  private static Study study(boolean external) {
    return Study.of(
        Job.of(
                new ModelSource(
                    "fake",
                    "variable x in [0, 1e9]\nminimize " + (external ? "external(\"p\")" : "x")))
            .method("de")
            .build());
  }

  /** The points are their own numbers, from {@code first} on. */
  static Task.Trials trials(long first, int count) {
    return new Task.Trials(
        0,
        first,
        new Batch.Scores(
            LongStream.range(first, first + count)
                .mapToObj(x -> new double[] {(double) x})
                .toArray(double[][]::new)));
  }

  @Override
  public void requeued(Requeue reason, String job, String worker) {
    requeues.merge(reason, 1, Integer::sum);
  }

  void after(double seconds, Runnable action) {
    events.add(new Event(now + seconds, order++, action));
  }

  void every(double seconds, Runnable action) {
    after(
        seconds,
        () -> {
          action.run();
          every(seconds, action);
        });
  }

  /** Fails if the condition has not come to hold within so much fake time. */
  void runUntil(BooleanSupplier condition, double seconds) {
    double deadline = now + seconds;
    while (!condition.getAsBoolean()) {
      Event event = events.remove();
      now = event.time();
      if (now >= deadline) {
        throw new AssertionError("the work was not done after " + seconds + " s");
      }
      event.action().run();
    }
  }

  void runFor(double seconds) {
    double end = now + seconds;
    runUntil(() -> now >= end, seconds + 1);
  }

  FakeWorker join(int threads, double slowness, String... programs) {
    FakeWorker worker =
        new FakeWorker(this, new Offer("w" + workers.size(), threads, Set.of(programs)), slowness);
    workers.add(worker);
    return worker;
  }

  /**
   * All that the scheduler knew is lost, but for the workers to wait for. Jobs keep their answers.
   */
  void restartMaster() {
    Set<String> awaited = scheduler.instancesToAwait();
    scheduler.stop();
    scheduler = new Scheduler(config, () -> now, this);
    masterPausedUntil = now;
    scheduler.await(awaited);
    jobs.forEach(FakeJob::open);
    workers.forEach(FakeWorker::loseStream);
  }

  void pauseMaster(double seconds) {
    masterPausedUntil = now + seconds;
    workers.forEach(worker -> worker.giveUpIfStillCutOff());
  }
}
