package dev.turnpike.master;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.common.Version;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.master.schedule.Requester;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.MasterMessage;
import dev.turnpike.v1.WorkerMessage;
import dev.turnpike.v1.WorkerServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** A real master, and a worker on a real stream that answers each point with the point itself. */
@Timeout(120)
class LargePointTest {
  private static final AccessToken TOKEN = new AccessToken("secret-for-tests", "the test");
  private static final Study STUDY =
      Study.of(Job.of(new ModelSource("m", "variable x in [0, 1]\nminimize x")).build());

  @TempDir Path folder;

  private final CompletableFuture<Reply> reply = new CompletableFuture<>();

  @Test
  void aPointAndAnOutcomeLargerThanAnyJobArriveIntact() throws Exception {
    assertEchoed(140);
  }

  @Test
  @EnabledIfEnvironmentVariable(
      named = "TURNPIKE_TEST_SLOW",
      matches = "true",
      disabledReason = "slow: set TURNPIKE_TEST_SLOW=true")
  void soDoThoseOf400Megabytes() throws Exception {
    assertEchoed(400);
  }

  private void assertEchoed(int megabytes) throws InterruptedException, ExecutionException {
    double[] point = new double[megabytes * 1_000_000 / Double.BYTES];
    Arrays.setAll(point, i -> i);
    assertThat(exchange(point, point.length))
        .isInstanceOfSatisfying(
            Reply.Outcomes.class,
            outcomes -> assertThat(Arrays.mismatch(outcomes.rows()[0], point)).isEqualTo(-1));
  }

  @Test
  void anOutcomeThatCannotTravelFailsItsTaskInPlainWords() throws Exception {
    assertThat(exchange(new double[1], Connection.MOST_POINT_BYTES / Double.BYTES + 1))
        .isInstanceOfSatisfying(
            Reply.Failed.class, failed -> assertThat(failed.reason()).contains("at most 896 MiB"));
  }

  private Reply exchange(double[] point, int outcomeLength)
      throws InterruptedException, ExecutionException {
    MasterConfig config =
        MasterConfig.local(0, folder, TOKEN, Tls.NONE, SchedulerConfig.DEFAULT, Quotas.of(1, 1));
    try (Master master = Master.start(config)) {
      Address address = new Address(Address.LOOPBACK, master.port());
      ManagedChannel channel =
          new Connection(address, Tls.NONE, () -> Optional.of(TOKEN)).channel().build();
      try {
        new EchoWorker().connect(channel);
        Scheduler scheduler = master.scheduler();
        scheduler.submit(
            scheduler.open(
                new Requester("job", "ann", 0),
                "job",
                STUDY,
                (task, answer) -> reply.complete(answer)),
            new Task.Trials(0, 0, new Batch.Slabs(new double[][] {point}, outcomeLength)));
        return reply.get();
      } finally {
        channel.shutdownNow();
      }
    }
  }

  private final class EchoWorker implements StreamObserver<MasterMessage> {
    private StreamObserver<WorkerMessage> master;

    synchronized void connect(ManagedChannel channel) {
      master = WorkerServiceGrpc.newStub(channel).work(this);
      master.onNext(
          WorkerMessage.newBuilder()
              .setHello(Hello.newBuilder().setName("echo").setEngine(Version.ENGINE).setThreads(1))
              .build());
    }

    @Override
    public synchronized void onNext(MasterMessage message) {
      if (message.hasTask() && Tasks.decode(message.getTask()) instanceof Task.Trials trials) {
        Reply echo = new Reply.Outcomes(trials.batch().points(), Tally.NONE);
        master.onNext(
            WorkerMessage.newBuilder()
                .setReply(Tasks.encode(message.getTask().getId(), echo))
                .build());
      }
    }

    @Override
    public void onError(Throwable error) {
      reply.completeExceptionally(error);
    }

    @Override
    public void onCompleted() {}
  }
}
