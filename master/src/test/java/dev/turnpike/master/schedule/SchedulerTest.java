package dev.turnpike.master.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.FakeCluster.FakeWorker;
import dev.turnpike.master.schedule.SchedulerListener.Requeue;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulerTest {
  private static final Study EQUATIONS = FakeCluster.study(false);
  private static final Study PROGRAM = FakeCluster.study(true);

  /** A job that sends batch after batch, and notes every answer. */
  private static final class Client {
    final Map<Long, Double> answers = new HashMap<>();
    final int total;
    private final FakeCluster cluster;
    private final Study study;
    private final int batch;
    private final String name;
    private TaskQueue queue;
    private int sent;

    Client(FakeCluster cluster, Study study, int batch, int batches) {
      this.cluster = cluster;
      this.study = study;
      this.batch = batch;
      name = "job " + cluster.random.nextLong();
      total = batch * batches;
      queue = cluster.scheduler.open(name, study, this::take);
      next();
    }

    private void next() {
      if (sent < total && answers.size() == sent) {
        sent += batch;
        cluster.scheduler.submit(queue, FakeCluster.trials(sent - batch, batch));
      }
    }

    private void take(Task task, Reply reply) {
      double[][] rows = ((Reply.Outcomes) reply).rows();
      for (int i = 0; i < rows.length; i++) {
        assertThat(answers.put(((Task.Trials) task).first() + i, rows[i][0]))
            .as("an earlier answer for the same point")
            .isNull();
      }
      cluster.after(0, this::next);
    }

    /** As after a restart of the master: whatever was out is forgotten, and asked for again. */
    void restart() {
      cluster.scheduler.close(queue);
      queue = cluster.scheduler.open(name, study, this::take);
      LongStream.range(0, sent)
          .filter(point -> !answers.containsKey(point))
          .forEach(point -> cluster.scheduler.submit(queue, FakeCluster.trials(point, 1)));
    }

    boolean done() {
      return answers.size() == total;
    }

    List<Long> wrong() {
      return answers.keySet().stream().filter(point -> answers.get(point) != 2.0 * point).toList();
    }
  }

  @Test
  void everyPointIsAnsweredOnceUnderAnyFaults() {
    Set<Requeue> seen = new HashSet<>();
    for (int seed = 0; seed < 400; seed++) {
      FakeCluster cluster = new FakeCluster(seed, Integer.MAX_VALUE);
      Random random = cluster.random;
      cluster.echo = 0.2;
      List<Client> clients =
          Stream.generate(
                  () ->
                      new Client(
                          cluster,
                          random.nextBoolean() ? PROGRAM : EQUATIONS,
                          1 + random.nextInt(60),
                          4))
              .limit(1 + random.nextInt(3))
              .toList();
      cluster.join(1, 1);
      cluster.every(0.5 + 2 * random.nextDouble(), () -> disturb(cluster, clients));
      try {
        cluster.runUntil(() -> clients.stream().allMatch(Client::done), 3000);
        clients.forEach(client -> assertThat(client.wrong()).isEmpty());
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
      seen.addAll(cluster.requeues.keySet());
    }
    assertThat(seen).containsExactlyInAnyOrder(Requeue.values());
  }

  private static void disturb(FakeCluster cluster, List<Client> clients) {
    Random random = cluster.random;
    List<FakeWorker> alive = cluster.workers.stream().filter(worker -> !worker.gone).toList();
    FakeWorker victim = alive.isEmpty() ? null : alive.get(random.nextInt(alive.size()));
    switch (victim == null ? 0 : random.nextInt(7)) {
      case 1 -> victim.kill();
      case 2 -> victim.drain(random.nextDouble());
      case 3 -> victim.pausedUntil = cluster.now + 3 * FakeCluster.LEASE * random.nextDouble();
      case 4 -> clients.get(random.nextInt(clients.size())).restart();
      default ->
          cluster.join(
              1 + random.nextInt(3),
              random.nextInt(5) == 0 ? 50 : 1,
              random.nextInt(4) == 0 ? "other" : "p");
    }
  }

  @Test
  void aPointThatKillsItsWorkerFailsAloneAfterBoundedTries() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.fatal = point -> point[0] == 70;
    IntStream.range(0, 5).forEach(i -> cluster.join(4, 1, "p"));
    Client client = new Client(cluster, PROGRAM, 60, 3);
    cluster.runUntil(client::done, 100);
    assertThat(client.wrong()).containsExactly(70L);
    assertThat(client.answers.get(70L)).isNaN();
    assertThat(cluster.workers).filteredOn(worker -> worker.gone).hasSize(3);
  }

  @Test
  void aWorkerLostToADuplicateCountsAmongTheTries() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.fatal = point -> point[0] == 1;
    cluster.join(1, 1, "p");
    Client client = new Client(cluster, PROGRAM, 1, 2);
    cluster.pointSeconds = 10;
    IntStream.range(0, 3).forEach(i -> cluster.join(1, 1, "p"));
    cluster.runUntil(client::done, 100);
    assertThat(cluster.requeues).containsKey(Requeue.STRAGGLER);
    assertThat(client.wrong()).containsExactly(1L);
    assertThat(cluster.workers).filteredOn(worker -> worker.gone).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLossIsNotChargedToAPointIfTheWorkerDrainedOrTheModelIsEquations(boolean drained) {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.pointSeconds = 10;
    Client client = new Client(cluster, drained ? PROGRAM : EQUATIONS, 1, 1);
    for (int loss = 0; loss < 10; loss++) {
      FakeWorker worker = cluster.join(1, 1, "p");
      cluster.after(1, drained ? () -> worker.drain(1) : worker::kill);
      cluster.runUntil(() -> worker.gone, 5);
    }
    cluster.join(1, 1, "p");
    cluster.runUntil(client::done, 11);
    assertThat(client.wrong()).isEmpty();
  }

  @Test
  void aPausedWorkersLateAnswerCountsOnceAndItCarriesOn() {
    FakeCluster cluster = new FakeCluster(1, 3);
    FakeWorker sleeper = cluster.join(1, 1, "p");
    Client client = new Client(cluster, PROGRAM, 10, 2);
    sleeper.pausedUntil = 3 * FakeCluster.LEASE;
    cluster.runUntil(client::done, 20);
    assertThat(cluster.requeues).containsOnlyKeys(Requeue.SILENT);
    assertThat(sleeper.pointsSent).isEqualTo(20);
  }

  @Test
  void aWorkerFiftyTimesSlowerCostsLittle() {
    FakeCluster cluster = new FakeCluster(1, 3);
    FakeWorker slow = cluster.join(1, 50, "p");
    IntStream.range(0, 4).forEach(i -> cluster.join(1, 1, "p"));
    Client client = new Client(cluster, PROGRAM, 128, 10);
    double withoutIt = client.total * cluster.pointSeconds / 4;
    cluster.runUntil(client::done, 1.15 * withoutIt);
    assertThat(slow.pointsSent).isLessThan(client.total / 20);
  }

  @Test
  void jobsShareTheWorkersEvenlyWhateverTheirBatches() {
    FakeCluster cluster = new FakeCluster(1, 3);
    IntStream.range(0, 2).forEach(i -> cluster.join(2, 1, "p"));
    Client large = new Client(cluster, PROGRAM, 5000, 1);
    cluster.runUntil(() -> cluster.now > 20, 21);
    int headStart = large.answers.size();
    Client small = new Client(cluster, PROGRAM, 50, 10);
    cluster.runUntil(small::done, 100);
    assertThat((double) (large.answers.size() - headStart))
        .isCloseTo(small.total, withinPercentage(25));
  }

  @Test
  void aLargePointIsNoStragglerWhileItTravels() {
    FakeCluster cluster = new FakeCluster(1, 3);
    IntStream.range(0, 2).forEach(i -> cluster.join(1, 1));
    List<Reply> replies = new ArrayList<>();
    TaskQueue queue = cluster.scheduler.open("job", EQUATIONS, (task, reply) -> replies.add(reply));
    cluster.scheduler.submit(queue, FakeCluster.trials(0, 1));
    cluster.runUntil(() -> replies.size() == 1, 1);
    cluster.pointSeconds = 1;
    cluster.scheduler.submit(
        queue, new Task.Trials(0, 1, new Batch.Scores(new double[1][2_000_000])));
    cluster.runUntil(() -> replies.size() == 2, 2);
    assertThat(cluster.requeues).isEmpty();
  }

  @Test
  void aLargeBatchIsCutToFitAMessage() {
    Study wide =
        Study.of(
            Job.of(new ModelSource("wide", "periods 1000\ncontrol u in [0, 1]\nminimize final(u)"))
                .build());
    FakeCluster cluster = new FakeCluster(1, 3);
    FakeWorker worker = cluster.join(1, 1);
    cluster.scheduler.submit(
        cluster.scheduler.open("job", wide, (task, reply) -> {}),
        new Task.Trials(0, 0, new Batch.Scores(new double[1000][1000])));
    assertThat(worker.pointsSent * 8000).isBetween(1, 1 << 20);
  }
}
