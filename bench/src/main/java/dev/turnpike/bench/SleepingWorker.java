package dev.turnpike.bench;

import dev.turnpike.common.Threads;
import dev.turnpike.common.Version;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.v1.Heartbeat;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.MasterMessage;
import dev.turnpike.v1.WorkerMessage;
import dev.turnpike.v1.WorkerServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.util.UUID;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A simulated worker on a real stream, which takes so many seconds over each point. */
final class SleepingWorker implements StreamObserver<MasterMessage> {
  private final ScheduledExecutorService clock;
  private final double seconds;
  private final StreamObserver<WorkerMessage> master;

  SleepingWorker(ManagedChannel channel, ScheduledExecutorService clock, double seconds) {
    this.clock = clock;
    this.seconds = seconds;
    master = WorkerServiceGrpc.newStub(channel).work(this);
    send(
        WorkerMessage.newBuilder()
            .setHello(
                Hello.newBuilder()
                    .setName("sleeper")
                    .setEngine(Version.ENGINE)
                    .setThreads(1)
                    .setInstance(UUID.randomUUID().toString())
                    .addPrograms("sleeper")));
    var unused =
        clock.scheduleAtFixedRate(
            () -> send(WorkerMessage.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance())),
            3,
            3,
            TimeUnit.SECONDS);
  }

  @Override
  public void onNext(MasterMessage message) {
    if (message.hasTask() && Tasks.decode(message.getTask()) instanceof Task.Trials trials) {
      double[][] rows =
          Stream.of(trials.batch().points())
              .map(
                  point ->
                      Response.of(
                              new ScoresOutcome(
                                  new Score(Math.sin(1e6 * point[0]), 0), new double[0]),
                              new double[0])
                          .pack())
              .toArray(double[][]::new);
      Reply reply =
          new Reply.Outcomes(
              rows, new Tally(seconds * rows.length, seconds * rows.length, rows.length, 0, 0, ""));
      var unused =
          clock.schedule(
              () ->
                  send(
                      WorkerMessage.newBuilder()
                          .setReply(Tasks.encode(message.getTask().getId(), reply))),
              Threads.nanos(seconds * rows.length),
              TimeUnit.NANOSECONDS);
    }
  }

  private synchronized void send(WorkerMessage.Builder message) {
    master.onNext(message.build());
  }

  @Override
  public void onError(Throwable error) {}

  @Override
  public void onCompleted() {}
}
