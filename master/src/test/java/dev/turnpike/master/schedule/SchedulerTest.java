package dev.turnpike.master.schedule;

import static dev.turnpike.master.schedule.FakeCluster.EQUATIONS;
import static dev.turnpike.master.schedule.FakeCluster.PROGRAM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.master.schedule.SchedulerListener.Requeue;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulerTest {
  private static final Requester ANN = new Requester("job", "ann", 0);

  @Test
  void aPointThatKillsItsWorkerFailsAloneAfterBoundedTries() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.fatal = point -> point[0] == 70;
    IntStream.range(0, 5).forEach(i -> cluster.join(4, 1, "p"));
    FakeJob job = new FakeJob(cluster, PROGRAM, 60, 3);
    cluster.runUntil(job::done, 100);
    assertThat(job.wrong()).containsExactly(70L);
    assertThat(job.answers.get(70L)).isNaN();
    assertThat(cluster.workers).filteredOn(worker -> worker.gone).hasSize(3);
  }

  @Test
  void aWorkerLostToADuplicateCountsAmongTheTries() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.fatal = point -> point[0] == 1;
    cluster.join(1, 1, "p");
    FakeJob job = new FakeJob(cluster, PROGRAM, 1, 2);
    cluster.runFor(0.01);
    cluster.pointSeconds = 10;
    IntStream.range(0, 3).forEach(i -> cluster.join(1, 1, "p"));
    cluster.runUntil(job::done, 100);
    assertThat(cluster.requeues).containsKey(Requeue.STRAGGLER);
    assertThat(job.wrong()).containsExactly(1L);
    assertThat(cluster.workers).filteredOn(worker -> worker.gone).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLossIsNotChargedToAPointIfTheWorkerDrainedOrTheModelIsEquations(boolean drained) {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.pointSeconds = 10;
    FakeJob job = new FakeJob(cluster, drained ? PROGRAM : EQUATIONS, 1, 1);
    for (int loss = 0; loss < 10; loss++) {
      FakeWorker worker = cluster.join(1, 1, "p");
      cluster.after(1, drained ? () -> worker.drain(1) : worker::kill);
      cluster.runUntil(() -> worker.gone, 5);
    }
    cluster.join(1, 1, "p");
    cluster.runUntil(job::done, 11);
    assertThat(job.wrong()).isEmpty();
  }

  @Test
  void aSilentWorkersLateAnswerCountsOnceAndItCarriesOn() {
    FakeCluster cluster = new FakeCluster(1, 3);
    FakeWorker sleeper = cluster.join(1, 1, "p");
    FakeJob job = new FakeJob(cluster, EQUATIONS, 10, 2);
    sleeper.cutOff(1.2 * FakeCluster.LEASE);
    cluster.runUntil(job::done, 20);
    assertThat(cluster.requeues).containsOnlyKeys(Requeue.SILENT);
    assertThat(sleeper.pointsSent).isEqualTo(20);
  }

  @Test
  void aWorkerFiftyTimesSlowerCostsLittle() {
    FakeCluster cluster = new FakeCluster(1, 3);
    FakeWorker slow = cluster.join(1, 50, "p");
    IntStream.range(0, 4).forEach(i -> cluster.join(1, 1, "p"));
    FakeJob job = new FakeJob(cluster, PROGRAM, 128, 10);
    double withoutIt = job.total * cluster.pointSeconds / 4;
    cluster.runUntil(job::done, 1.15 * withoutIt);
    assertThat(slow.pointsSent).isLessThan(job.total / 20);
  }

  @Test
  void jobsShareTheWorkersEvenlyWhateverTheirBatches() {
    FakeCluster cluster = new FakeCluster(1, 3);
    IntStream.range(0, 2).forEach(i -> cluster.join(2, 1, "p"));
    FakeJob large = new FakeJob(cluster, PROGRAM, 5000, 1);
    cluster.runUntil(() -> cluster.now > 20, 21);
    int headStart = large.answers.size();
    FakeJob small = new FakeJob(cluster, PROGRAM, 50, 10);
    cluster.runUntil(small::done, 100);
    assertThat((double) (large.answers.size() - headStart))
        .isCloseTo(small.total, withinPercentage(25));
  }

  @Test
  void aLargePointIsNoStragglerWhileItTravels() {
    FakeCluster cluster = new FakeCluster(1, 3);
    IntStream.range(0, 2).forEach(i -> cluster.join(1, 1));
    List<Reply> replies = new ArrayList<>();
    TaskQueue queue =
        cluster.scheduler.open(ANN, "job", EQUATIONS, (task, reply) -> replies.add(reply));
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
        cluster.scheduler.open(ANN, "job", wide, (task, reply) -> {}),
        new Task.Trials(0, 0, new Batch.Scores(new double[1000][1000])));
    assertThat(worker.pointsSent * 8000).isBetween(1, 1 << 20);
  }

  @Test
  void ownersGetEqualTimeWhateverTheirNumberOfJobs() {
    for (int threads : new int[] {1, 2, 8}) {
      FakeCluster cluster = new FakeCluster(1, 3, 0.02);
      IntStream.range(0, threads).forEach(i -> cluster.join(1, 1));
      FakeJob alone = new FakeJob(cluster, EQUATIONS, threads == 8 ? 64 : 1, 100_000, "ann", 0);
      List<FakeJob> many =
          Stream.generate(() -> new FakeJob(cluster, EQUATIONS, 20, 10_000, "bob", 9))
              .limit(7)
              .toList();
      cluster.runFor(200);
      assertThat((double) many.stream().mapToInt(job -> job.answers.size()).sum())
          .isCloseTo(alone.answers.size(), withinPercentage(5));
    }
  }

  @Test
  void priorityOrdersOnlyOnesOwnJobs() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.join(2, 1, "p");
    FakeJob low = new FakeJob(cluster, PROGRAM, 1000, 1, "ann", -1);
    FakeJob high = new FakeJob(cluster, PROGRAM, 200, 1, "ann", 0);
    FakeJob other = new FakeJob(cluster, PROGRAM, 1000, 1, "bob", 5);
    cluster.runUntil(high::done, 200);
    assertThat(low.answers.size()).isLessThan(10);
    assertThat((double) other.answers.size())
        .isCloseTo(high.total + low.answers.size(), withinPercentage(15));
  }

  @Test
  void aHostThatDiesInSilenceLosesItsCostlyPointsAfterFourLeases() {
    FakeCluster cluster = new FakeCluster(1, 2);
    cluster.pointSeconds = 1;
    FakeWorker doomed = cluster.join(1, 1, "p");
    cluster.join(1, 1, "p");
    FakeJob job = new FakeJob(cluster, PROGRAM, 2, 1);
    doomed.vanish();
    cluster.runUntil(job::done, 4 * FakeCluster.LEASE + 2);
    assertThat(job.wrong()).isEmpty();
    assertThat(cluster.requeues).containsOnlyKeys(Requeue.SILENT);
  }

  @Test
  void aSmallJobGoesAheadOfItsOwnersLongOnes() {
    FakeCluster cluster = new FakeCluster(1, 3);
    cluster.join(2, 1, "p");
    IntStream.range(0, 30).forEach(i -> new FakeJob(cluster, PROGRAM, 10_000, 1));
    cluster.runFor(60);
    FakeJob small = new FakeJob(cluster, PROGRAM, 1, 5);
    cluster.runUntil(small::done, 1.5);
    assertThat(small.wrong()).isEmpty();
  }
}
