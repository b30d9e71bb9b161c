package dev.turnpike.master.rpc;

import dev.turnpike.common.Version;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.master.schedule.WorkerHandle;
import dev.turnpike.master.schedule.WorkerMemory;
import dev.turnpike.v1.Hello;
import dev.turnpike.v1.MasterMessage;
import dev.turnpike.v1.TaskReply;
import dev.turnpike.v1.Welcome;
import dev.turnpike.v1.WorkerMessage;
import dev.turnpike.v1.WorkerServiceGrpc;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gRPC service for workers. Each stream is one worker in the scheduler. */
public final class WorkerEndpoint extends WorkerServiceGrpc.WorkerServiceImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerEndpoint.class);
  private static final int HEARTBEATS_PER_LEASE = 5;

  private final Scheduler scheduler;
  private final SchedulerConfig config;
  private final Runnable onJoin;

  public WorkerEndpoint(Scheduler scheduler, SchedulerConfig config, Runnable onJoin) {
    this.scheduler = scheduler;
    this.config = config;
    this.onJoin = onJoin;
  }

  @Override
  public StreamObserver<WorkerMessage> work(StreamObserver<MasterMessage> responses) {
    ServerCallStreamObserver<MasterMessage> stream =
        (ServerCallStreamObserver<MasterMessage>) responses;
    WorkerStream requests = new WorkerStream(new GrpcWorkerLink(stream));
    stream.setOnCancelHandler(() -> requests.end(Status.CANCELLED));
    return requests;
  }

  private final class WorkerStream implements StreamObserver<WorkerMessage> {
    private final GrpcWorkerLink link;
    private @Nullable WorkerHandle handle;
    private String name = "";
    private boolean ended;

    WorkerStream(GrpcWorkerLink link) {
      this.link = link;
    }

    @Override
    public void onNext(WorkerMessage message) {
      if (ended) {
        return;
      }
      if (handle == null) {
        register(message.getHello());
      } else if (message.hasReply()) {
        scheduler.reply(handle, message.getReply().getId(), decode(message.getReply()));
      } else if (message.hasStillRunning()) {
        scheduler.stillRunning(
            handle, message.getStillRunning().getId(), message.getStillRunning().getSeconds());
      } else if (message.hasDraining()) {
        scheduler.drain(handle);
      } else {
        scheduler.heartbeat(handle);
      }
    }

    private Reply decode(TaskReply reply) {
      try {
        return Tasks.decode(reply);
      } catch (IllegalArgumentException e) {
        return new Reply.Failed("Worker " + name + " sent a damaged reply: " + e.getMessage());
      }
    }

    private void register(Hello hello) {
      name = Specs.shortened(hello.getName());
      if (hello.getEngine() != Version.ENGINE) {
        String reason =
            String.format(
                Locale.ROOT,
                "the worker is Turnpike %s (engine %d) and the master is %s (engine %d), so their results would differ",
                Specs.shortened(hello.getVersion()),
                hello.getEngine(),
                Version.release(),
                Version.ENGINE);
        LOG.warn("refused worker {}: {}", name, reason);
        end(Status.FAILED_PRECONDITION.withDescription(reason));
      } else if (hello.getThreads() < 1 || hello.getThreads() > Offer.MOST_THREADS) {
        end(
            Status.INVALID_ARGUMENT.withDescription(
                "a worker has from 1 to " + Offer.MOST_THREADS + " threads"));
      } else {
        link.write(
            MasterMessage.newBuilder()
                .setWelcome(
                    Welcome.newBuilder()
                        .setHeartbeatSeconds(config.leaseSeconds() / HEARTBEATS_PER_LEASE)));
        handle =
            scheduler.join(
                new Offer(name, hello.getThreads(), Set.copyOf(hello.getProgramsList())),
                link,
                new WorkerMemory(
                    Specs.shortened(hello.getInstance()),
                    hello.getRunningList().stream().map(Tasks::decode).toList(),
                    hello.getFinishedList().stream().map(Tasks::decode).toList()));
        LOG.info("worker {} joined, with {} threads", name, hello.getThreads());
        onJoin.run();
      }
    }

    @Override
    public void onError(Throwable error) {
      end(Status.CANCELLED);
    }

    @Override
    public void onCompleted() {
      end(Status.OK);
    }

    void end(Status status) {
      if (!ended && handle != null) {
        LOG.info("worker {} {}", name, status.isOk() ? "left" : "was lost");
        scheduler.leave(handle);
      }
      ended = true;
      link.close(status);
    }
  }
}
