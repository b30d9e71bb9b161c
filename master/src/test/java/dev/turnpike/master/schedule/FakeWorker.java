package dev.turnpike.master.schedule;

import dev.turnpike.common.task.KeptTask;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.run.Study;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A worker as events on a fake clock. As a real one does, it keeps costly tasks and dials again.
 */
final class FakeWorker {
  /** After this long without an answer to its pings, it gives up on a stream. */
  private static final double KEEPALIVE = 1.3 * FakeCluster.LEASE;

  final Offer offer;
  boolean gone;
  int pointsSent;

  private final FakeCluster cluster;
  private final double slowness;
  private final Map<KeptTask, Work> kept = new LinkedHashMap<>();
  private final Set<Work> running = new HashSet<>();
  private Link link;
  private double cutOffUntil;

  private static final class Work {
    KeptTask name;
    Reply reply;
    double startedAt;
    Link link;
    long id;
  }

  FakeWorker(FakeCluster cluster, Offer offer, double slowness) {
    this.cluster = cluster;
    this.offer = offer;
    this.slowness = slowness;
    dial();
    cluster.every(
        FakeCluster.LEASE / 5,
        () -> {
          Link open = link;
          if (open != null) {
            open.say(() -> open.master.heartbeat(open.handle));
          }
        });
  }

  void kill() {
    gone = true;
    loseStream();
  }

  /** As when its host loses power: the master hears nothing. */
  void vanish() {
    gone = true;
    link = null;
  }

  void drain(double grace) {
    Link open = link;
    if (open != null) {
      open.say(() -> open.master.drain(open.handle));
    }
    cluster.after(grace, this::kill);
  }

  /** Nothing passes either way for so long. */
  void cutOff(double seconds) {
    cutOffUntil = Math.max(cutOffUntil, cluster.now + seconds);
    giveUpIfStillCutOff();
  }

  void giveUpIfStillCutOff() {
    cluster.after(
        KEEPALIVE,
        () -> {
          if (!reaches()) {
            loseStream();
          }
        });
  }

  /** What is still on its way is lost. The master hears of the end when it can. */
  void loseStream() {
    Link old = link;
    if (old == null) {
      return;
    }
    link = null;
    old.queued.clear();
    old.queued.add(() -> old.master.leave(old.handle));
    old.deliver();
    running.removeIf(work -> work.name == null);
    redial();
  }

  private void redial() {
    cluster.after(
        0.1 + 0.4 * cluster.random.nextDouble(),
        () -> {
          if (!gone && reaches()) {
            dial();
          } else if (!gone) {
            redial();
          }
        });
  }

  private boolean reaches() {
    return cluster.now >= Math.max(cutOffUntil, cluster.masterPausedUntil);
  }

  private void dial() {
    Map<Boolean, List<KeptTask>> names =
        kept.keySet().stream()
            .collect(Collectors.partitioningBy(name -> running.contains(kept.get(name))));
    link = new Link();
    link.handle =
        link.master.join(
            offer, link, new WorkerMemory(offer.name(), names.get(true), names.get(false)));
  }

  private Work start(Study study, Task.Trials trials, String run) {
    Work work = new Work();
    double[][] points = trials.batch().points();
    double seconds = points.length * cluster.pointSeconds * slowness;
    work.startedAt = cluster.now;
    work.reply =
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
    if (!run.isEmpty()) {
      work.name = KeptTask.of(run, trials);
      kept.put(work.name, work);
      Stream.of(points)
          .forEach(point -> cluster.starts.merge(run + " " + (long) point[0], 1, Integer::sum));
    }
    running.add(work);
    if (running.size() > offer.threads()
        || !offer.programs().containsAll(study.program().stream().toList())) {
      throw new AssertionError("a task beyond the worker's credits or programs");
    }
    cluster.after(
        seconds + 0.001 * cluster.random.nextDouble(),
        () -> {
          if (running.remove(work)) {
            if (Stream.of(points).anyMatch(cluster.fatal)) {
              kill();
            } else {
              work.link.answer(work.id, work.reply);
            }
          }
        });
    return work;
  }

  private final class Link implements WorkerLink {
    final Scheduler master = cluster.scheduler;
    final Queue<Runnable> queued = new ArrayDeque<>();
    final Map<Long, Work> tasks = new HashMap<>();
    WorkerHandle handle;
    private boolean isDue;

    /** Passes a message either way, in order, once the two ends reach each other. */
    void say(Runnable message) {
      if (this == link) {
        queued.add(
            () -> {
              if (this == link) {
                message.run();
              }
            });
        deliver();
      }
    }

    void deliver() {
      if (isDue) {
        return;
      }
      isDue = true;
      cluster.after(
          Math.max(0, Math.max(cutOffUntil, cluster.masterPausedUntil) - cluster.now),
          () -> {
            while (reaches() && !queued.isEmpty()) {
              queued.remove().run();
            }
            isDue = false;
            if (!queued.isEmpty()) {
              cluster.after(1e-6, this::deliver);
            }
          });
    }

    void answer(long id, Reply reply) {
      tasks.remove(id);
      Runnable message = () -> master.reply(handle, id, reply);
      say(message);
      if (cluster.random.nextDouble() < cluster.echo) {
        cluster.after(cluster.random.nextDouble(), () -> say(message));
      }
    }

    @Override
    public void send(long id, Study study, Task task, String run) {
      pointsSent += task.size();
      say(
          () -> {
            Work known = kept.get(KeptTask.of(run, (Task.Trials) task));
            Work work = known != null ? known : start(study, (Task.Trials) task, run);
            work.link = this;
            work.id = id;
            tasks.put(id, work);
            if (!running.contains(work)) {
              answer(id, work.reply);
            }
          });
    }

    @Override
    public void abandon(long id) {
      say(
          () -> {
            Work work = tasks.get(id);
            if (work != null) {
              running.remove(work);
              kept.remove(work.name);
              answer(id, new Reply.Abandoned());
            }
          });
    }

    @Override
    public void probe(long id) {
      say(
          () -> {
            Work work = tasks.get(id);
            if (work != null) {
              double seconds = cluster.now - work.startedAt;
              say(() -> master.stillRunning(handle, id, seconds));
            }
          });
    }

    @Override
    public void drop(KeptTask task) {
      say(() -> running.remove(kept.remove(task)));
    }

    @Override
    public void forget(Study study) {}
  }
}
