package dev.turnpike.master.schedule;

import static dev.turnpike.master.schedule.FakeCluster.EQUATIONS;
import static dev.turnpike.master.schedule.FakeCluster.PROGRAM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.master.schedule.SchedulerListener.Requeue;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Seeded schedules of faults. The benchmark {@code schedules} runs a million, by the property of
 * that name.
 */
class FaultSchedulesTest {
  private static final int SCHEDULES = Integer.getInteger("schedules", 1000);

  private static void forEachSeed(int count, IntConsumer schedule) {
    IntStream.range(0, count)
        .parallel()
        .forEach(
            seed -> {
              try {
                schedule.accept(seed);
              } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
              }
            });
  }

  private static void finish(FakeCluster cluster) {
    cluster.runUntil(() -> cluster.jobs.stream().allMatch(FakeJob::done), 3000);
    cluster.jobs.forEach(job -> assertThat(job.wrong()).isEmpty());
  }

  @Test
  void everyPointGetsItsOwnAnswerOnceUnderAnyFaults() {
    Set<Requeue> seen = ConcurrentHashMap.newKeySet();
    forEachSeed(
        SCHEDULES,
        seed -> {
          FakeCluster cluster =
              new FakeCluster(new SplittableRandom(seed).nextLong(), Integer.MAX_VALUE, 0.25);
          Random random = cluster.random;
          cluster.echo = 0.2;
          cluster.pointSeconds = random.nextBoolean() ? 0.1 : 1;
          for (int job = random.nextInt(3); job >= 0; job--) {
            var unused =
                new FakeJob(
                    cluster,
                    random.nextBoolean() ? PROGRAM : EQUATIONS,
                    1 + random.nextInt(cluster.pointSeconds < 1 ? 40 : 8),
                    3,
                    "user " + random.nextInt(2),
                    random.nextInt(2));
          }
          cluster.join(1, 1);
          cluster.every(0.5 + 2 * random.nextDouble(), () -> disturb(cluster));
          finish(cluster);
          seen.addAll(cluster.requeues.keySet());
        });
    assertThat(seen).containsExactlyInAnyOrder(Requeue.values());
  }

  private static void disturb(FakeCluster cluster) {
    Random random = cluster.random;
    List<FakeWorker> alive = cluster.workers.stream().filter(worker -> !worker.gone).toList();
    FakeWorker victim = alive.isEmpty() ? null : alive.get(random.nextInt(alive.size()));
    switch (victim == null ? 0 : random.nextInt(14)) {
      case 1 -> victim.kill();
      case 2 -> victim.vanish();
      case 3 -> victim.drain(random.nextDouble());
      case 4 -> victim.cutOff(6 * FakeCluster.LEASE * random.nextDouble());
      case 5 -> victim.loseStream();
      case 6 -> cluster.jobs.get(random.nextInt(cluster.jobs.size())).reopen();
      case 7 -> cluster.restartMaster();
      case 8 -> cluster.pauseMaster(2 * FakeCluster.LEASE * random.nextDouble());
      default -> {
        if (cluster.now >= cluster.masterPausedUntil) {
          cluster.join(
              1 + random.nextInt(3),
              random.nextInt(5) == 0 ? 50 : 1,
              random.nextInt(4) == 0 ? "other" : "p");
        }
      }
    }
  }

  @Test
  void whileWorkersLiveNoPointOfAProgramIsBegunTwiceOrBlamed() {
    forEachSeed(
        300,
        seed -> {
          FakeCluster cluster = new FakeCluster(new SplittableRandom(seed).nextLong(), 2, 0.25);
          Random random = cluster.random;
          cluster.pointSeconds = List.of(0.1, 2.0, 30.0).get(seed % 3);
          IntStream.range(0, 3).forEach(i -> cluster.join(1 + i, 1, "p"));
          FakeJob job =
              new FakeJob(
                  cluster,
                  PROGRAM,
                  1 + random.nextInt(20),
                  (int) Math.max(3, 40 / cluster.pointSeconds));
          Runnable fault =
              () -> {
                FakeWorker victim = cluster.workers.get(random.nextInt(3));
                switch (random.nextInt(4)) {
                  case 0 -> victim.cutOff(3.5 * FakeCluster.LEASE * random.nextDouble());
                  case 1 -> victim.loseStream();
                  case 2 -> cluster.pauseMaster(3.5 * FakeCluster.LEASE * random.nextDouble());
                  default -> cluster.restartMaster();
                }
              };
          cluster.after(0.2, fault);
          cluster.every(4.2 * FakeCluster.LEASE, fault);
          finish(cluster);
          assertThat(cluster.starts).hasSize(job.total);
          assertThat(cluster.starts.values()).containsOnly(1);
        });
  }
}
