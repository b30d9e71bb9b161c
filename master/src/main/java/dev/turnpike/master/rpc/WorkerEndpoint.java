package dev.turnpike.master.rpc;

import dev.turnpike.common.Version;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.common.wire.Tasks;
import dev.turnpike.master.schedule.Policy;
import dev.turnpike.master.schedule.Scheduler;
import dev.turnpike.master.schedule.Seat;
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

/** The service for workers: each stream becomes a seat in the scheduler. */
public final class WorkerEndpoint extends WorkerServiceGrpc.WorkerServiceImplBase {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerEndpoint.class);
  private static final int HEARTBEATS_PER_LEASE = 5;

  private final Scheduler scheduler;
  private final Policy policy;
  private final Runnable onJoin;

  public WorkerEndpoint(Scheduler scheduler, Policy policy, Runnable onJoin) {
    this.scheduler = scheduler;
    this.policy = policy;
    this.onJoin = onJoin;
  }

  @Override
  public StreamObserver<WorkerMessage> work(StreamObserver<MasterMessage> responses) {
    ServerCallStreamObserver<MasterMessage> stream =
        (ServerCallStreamObserver<MasterMessage>) responses;
    Conversation conversation = new Conversation(new StreamLink(stream));
    stream.setOnCancelHandler(() -> conversation.end(Status.CANCELLED));
    return conversation;
  }

  private final class Conversation implements StreamObserver<WorkerMessage> {
    private final StreamLink link;
    private @Nullable Seat seat;
    private String name = "";
    private boolean ended;

    Conversation(StreamLink link) {
      this.link = link;
    }

    @Override
    public void onNext(WorkerMessage message) {
      if (ended) {
        return;
      }
      if (seat == null) {
        greet(message.getHello());
      } else if (message.hasReply()) {
        scheduler.reply(seat, message.getReply().getId(), decode(message.getReply()));
      } else if (message.hasDraining()) {
        scheduler.drain(seat);
      } else {
        scheduler.heartbeat(seat);
      }
    }

    private Reply decode(TaskReply reply) {
      try {
        return Tasks.decode(reply);
      } catch (IllegalArgumentException e) {
        return new Reply.Failed("Worker " + name + " sent a damaged reply: " + e.getMessage());
      }
    }

    private void greet(Hello hello) {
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
                        .setHeartbeatSeconds(policy.leaseSeconds() / HEARTBEATS_PER_LEASE)));
        seat =
            scheduler.join(
                new Offer(name, hello.getThreads(), Set.copyOf(hello.getProgramsList())), link);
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
      if (!ended && seat != null) {
        LOG.info("worker {} {}", name, status.isOk() ? "left" : "was lost");
        scheduler.leave(seat);
      }
      ended = true;
      link.close(status);
    }
  }
}
