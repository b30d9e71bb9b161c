package dev.turnpike.worker;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.Threads;
import dev.turnpike.common.Version;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.solver.run.RecentModel;
import dev.turnpike.v1.Draining;
import dev.turnpike.v1.Heartbeat;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.MasterMessage;
import dev.turnpike.v1.StillRunning;
import dev.turnpike.v1.TaskReply;
import dev.turnpike.v1.TaskRequest;
import dev.turnpike.v1.WorkerMessage;
import dev.turnpike.v1.WorkerServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream to the master, from Hello until either end closes it. */
final class Session implements StreamObserver<MasterMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);

  private record Running(Runnable cancel, double startedAt, boolean isKept) {}

  private final TaskRunner runner;
  private final Consumer<Tally> tallies;
  private final Map<String, Workload> workloads = new HashMap<>();

  private final RecentModel recent = new RecentModel();
  private final KeptTasks kept;
  private final Map<Long, Running> running = new HashMap<>();

  private final CompletableFuture<Status> ended = new CompletableFuture<>();
  private @Nullable StreamObserver<WorkerMessage> master;
  private @Nullable Thread heartbeat;
  private boolean draining;

  Session(TaskRunner runner, KeptTasks kept, Consumer<Tally> tallies) {
    this.kept = kept;
    this.runner = runner;
    this.tallies = tallies;
  }

  /** Works until the stream ends, and returns why it did. */
  Status run(ManagedChannel channel) {
    Offer offer = runner.offer();
    synchronized (this) {
      master = WorkerServiceGrpc.newStub(channel).work(this);
      Hello.Builder hello =
          Hello.newBuilder()
              .setName(offer.name())
              .setVersion(Version.release())
              .setEngine(Version.ENGINE)
              .setThreads(offer.threads())
              .addAllPrograms(offer.programs());
      send(WorkerMessage.newBuilder().setHello(kept.describe(hello)));
    }
    return ended.join();
  }

  synchronized boolean wasWelcomed() {
    return heartbeat != null;
  }

  synchronized boolean isReady() {
    return wasWelcomed() && !draining && !ended.isDone();
  }

  synchronized int runningTasks() {
    return running.size();
  }

  /** Asks for no more tasks, and closes the stream once those running are done or time is up. */
  synchronized void drain(double graceSeconds) throws InterruptedException {
    draining = true;
    send(WorkerMessage.newBuilder().setDraining(Draining.getDefaultInstance()));
    double deadline = Threads.now() + graceSeconds;
    while (!running.isEmpty() && !ended.isDone() && Threads.now() < deadline) {
      TimeUnit.NANOSECONDS.timedWait(this, Threads.nanos(deadline - Threads.now()));
    }
    if (master != null && !ended.isDone()) {
      master.onCompleted();
    }
    master = null;
  }

  @Override
  public synchronized void onNext(MasterMessage message) {
    switch (message.getKindCase()) {
      case WELCOME -> {
        LOG.info(
            "worker {} is connected, with {} threads",
            runner.offer().name(),
            runner.offer().threads());
        heartbeat =
            Threads.repeat(
                "heartbeat",
                message.getWelcome().getHeartbeatSeconds(),
                () ->
                    send(WorkerMessage.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance())));
      }
      case TASK -> start(message.getTask());
      case ABANDON ->
          Optional.ofNullable(running.get(message.getAbandon()))
              .ifPresent(task -> task.cancel().run());
      case PROBE -> answerProbe(message.getProbe());
      case DROP -> kept.drop(Tasks.decode(message.getDrop()));
      case FORGET -> workloads.remove(message.getForget());
      case KIND_NOT_SET -> LOG.debug("ignored a message of an unknown kind");
    }
  }

  private void start(TaskRequest request) {
    if (request.hasJob()) {
      JobSpec spec = request.getJob();
      LOG.info(
          "worker {} takes up job '{}'", runner.offer().name(), Specs.shortened(spec.getName()));
      workloads.put(
          request.getJobDigest(),
          new Workload(() -> recent.study(Specs.decode(spec), Runtime.getRuntime().maxMemory())));
    }
    long id = request.getId();
    Workload workload =
        requireNonNull(workloads.get(request.getJobDigest()), "the master did not send the job");
    if (draining) {
      finish(id, new Reply.Abandoned());
    } else if (request.getRun().isEmpty()) {
      Runnable cancel =
          runner.start(
              workload,
              Tasks.decode(request),
              reply -> {
                count(reply);
                finish(id, reply);
              });
      running.put(id, new Running(cancel, Threads.now(), false));
    } else {
      KeptTasks.Entry task = kept.start(workload, request, this::count);
      running.put(id, new Running(task.cancel(), task.startedAt(), true));
      var unused = task.reply().thenAccept(reply -> finish(id, reply));
    }
  }

  private void answerProbe(long id) {
    Running task = running.get(id);
    if (task != null) {
      send(
          WorkerMessage.newBuilder()
              .setStillRunning(
                  StillRunning.newBuilder()
                      .setId(id)
                      .setSeconds(Threads.now() - task.startedAt())));
    }
  }

  private void count(Reply reply) {
    if (reply instanceof Reply.Done done) {
      tallies.accept(done.tally());
    }
  }

  private void finish(long id, Reply reply) {
    WorkerMessage.Builder message =
        WorkerMessage.newBuilder().setReply(withinLimit(Tasks.encode(id, reply)));
    synchronized (this) {
      send(message);
      running.remove(id);
      notifyAll();
    }
  }

  /** A longer message would break the stream, and its task would be sent out for ever. */
  private static TaskReply withinLimit(TaskReply reply) {
    return reply.getSerializedSize() <= Connection.MOST_POINT_BYTES
        ? reply
        : Tasks.encode(
            reply.getId(),
            new Reply.Failed(
                "The state of the search is too large to send to the master. Use fewer periods, or solve it with 'turnpike run'."));
  }

  private synchronized void send(WorkerMessage.Builder message) {
    if (master != null && !ended.isDone()) {
      master.onNext(message.build());
    }
  }

  @Override
  public void onError(Throwable error) {
    end(Status.fromThrowable(error));
  }

  @Override
  public void onCompleted() {
    end(Status.OK);
  }

  private synchronized void end(Status status) {
    ended.complete(status);
    running.values().stream().filter(task -> !task.isKept()).forEach(task -> task.cancel().run());
    if (heartbeat != null) {
      heartbeat.interrupt();
    }
    notifyAll();
  }
}
