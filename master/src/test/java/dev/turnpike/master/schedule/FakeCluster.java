package dev.turnpike.master.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Workers that exist only as events on a fake clock, around a real scheduler. */
final class FakeCluster implements SchedulerListener {
  static final double LEASE = 5;

  final Random random;
  final Scheduler scheduler;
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
    random = new Random(seed);
    scheduler = new Scheduler(new SchedulerConfig(LEASE, tries), () -> now, this);
    every(0.05, scheduler::tick);
  }

  static Study study(boolean external) {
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
      assertThat(now).as("the time at which the work was still not done").isLessThan(deadline);
      event.action().run();
    }
  }

  FakeWorker join(int threads, double slowness, String... programs) {
    FakeWorker worker =
        new FakeWorker(new Offer("w" + workers.size(), threads, Set.of(programs)), slowness);
    workers.add(worker);
    worker.handle = scheduler.join(worker.offer, worker);
    every(LEASE / 5, () -> worker.say(() -> scheduler.heartbeat(worker.handle)));
    return worker;
  }

  final class FakeWorker implements WorkerLink {
    final Offer offer;
    final double slowness;
    final Set<Long> running = new HashSet<>();
    WorkerHandle handle;
    boolean gone;
    double pausedUntil;
    int pointsSent;

    FakeWorker(Offer offer, double slowness) {
      this.offer = offer;
      this.slowness = slowness;
    }

    @Override
    public void send(long id, Study study, Task task) {
      running.add(id);
      pointsSent += task.size();
      assertThat(running.size())
          .as("tasks within the worker's credits")
          .isLessThanOrEqualTo(offer.threads());
      assertThat(offer.programs()).containsAll(study.program().stream().toList());
      double[][] points = ((Task.Trials) task).batch().points();
      double seconds = points.length * pointSeconds * slowness;
      Reply reply =
          new Reply.Outcomes(
              Stream.of(points)
                  .map(point -> new ScoresOutcome(new Score(2 * point[0], 0), new double[0]))
                  .map(
                      scores ->
                          study.program().isPresent()
                              ? Response.of(scores, new double[0]).pack()
                              : scores.pack())
                  .toArray(double[][]::new),
              new Tally(seconds, seconds, points.length, 0, 0, ""));
      after(
          seconds + 0.001 * random.nextDouble(),
          Stream.of(points).anyMatch(fatal) ? this::kill : () -> reply(id, reply));
    }

    private void reply(long id, Reply reply) {
      say(
          () -> {
            if (running.remove(id)) {
              scheduler.reply(handle, id, reply);
              if (random.nextDouble() < echo) {
                after(random.nextDouble(), () -> say(() -> scheduler.reply(handle, id, reply)));
              }
            }
          });
    }

    /** A paused worker's messages arrive when it wakes. */
    void say(Runnable message) {
      if (!gone && now < pausedUntil) {
        after(pausedUntil - now, () -> say(message));
      } else if (!gone) {
        message.run();
      }
    }

    @Override
    public void abandon(long id) {
      after(0.05, () -> reply(id, new Reply.Abandoned()));
    }

    @Override
    public void forget(Study study) {}

    void kill() {
      gone = true;
      scheduler.leave(handle);
    }

    void drain(double grace) {
      scheduler.drain(handle);
      after(grace, this::kill);
    }
  }
}
