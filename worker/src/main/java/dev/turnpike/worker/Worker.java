package dev.turnpike.worker;

import dev.turnpike.common.Threads;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.task.Tally;
import dev.turnpike.model.InputException;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker: it dials the master, and dials again whenever the connection is lost. */
public final class Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  /** gRPC's own backoff grows to two minutes, so each attempt gets a new channel instead. */
  private static final double FIRST_PAUSE_SECONDS = 0.1;

  private static final double LONGEST_PAUSE_SECONDS = 2;
  private static final double FAREWELL_SECONDS = 2;

  private final Connection connection;
  private final TaskRunner runner;
  private final KeptTasks kept;
  private final Consumer<Tally> tallies;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile Session session;
  private volatile boolean leaving;

  public Worker(Connection connection, TaskRunner runner, Consumer<Tally> tallies) {
    this.connection = connection;
    this.runner = runner;
    this.tallies = tallies;
    kept = new KeptTasks(runner);
    session = new Session(runner, kept, tallies);
  }

  /** Whether it is connected and takes tasks. */
  public boolean isReady() {
    return session.isReady();
  }

  public int runningTasks() {
    return session.runningTasks();
  }

  /** Works until drained. Throws {@link InputException} if the master will never accept it. */
  public void run() {
    try {
      double pause = FIRST_PAUSE_SECONDS;
      String lastReason = "";
      while (!leaving) {
        Status status = attempt();
        pause =
            session.wasWelcomed()
                ? FIRST_PAUSE_SECONDS
                : Math.min(LONGEST_PAUSE_SECONDS, 2 * pause);
        String reason =
            session.wasWelcomed() ? "the connection was lost" : connection.explain(status);
        if (!leaving && !reason.equals(lastReason)) {
          LOG.info("waiting for the master at {}: {}", connection.address(), reason);
        }
        lastReason = session.wasWelcomed() ? "" : reason;
        if (leaving || !Threads.sleep(pause * ThreadLocalRandom.current().nextDouble(0.5, 1))) {
          return;
        }
      }
    } finally {
      stopped.countDown();
    }
  }

  private Status attempt() {
    boolean hadToken = connection.token().get().isPresent();
    session = new Session(runner, kept, tallies);
    ManagedChannel channel;
    try {
      channel = connection.channel().directExecutor().build();
    } catch (StatusRuntimeException unknownHost) {
      return unknownHost.getStatus();
    }
    try {
      Status status = leaving ? Status.OK : session.run(channel);
      // A master on its first start may have made the token just now.
      if (status.getCode() == Status.Code.UNAUTHENTICATED
          && (hadToken || connection.token().get().isEmpty())) {
        throw connection.refusal();
      }
      if (status.getCode() == Status.Code.PERMISSION_DENIED) {
        throw new InputException(
            connection.address().toString(),
            String.valueOf(status.getDescription()),
            AccessToken.advice());
      }
      if (status.getCode() == Status.Code.FAILED_PRECONDITION) {
        throw new InputException(
            connection.address().toString(),
            String.valueOf(status.getDescription()),
            "Run the same release of Turnpike on both.");
      }
      return status;
    } finally {
      channel.shutdownNow();
    }
  }

  /** Finishes the running tasks, for at most so long, and leaves. The master requeues the rest. */
  public void drain(double graceSeconds) {
    leaving = true;
    runner.hurry();
    try {
      LOG.info("worker {} is draining {} tasks", runner.offer().name(), runningTasks());
      session.drain(graceSeconds);
      if (session.wasWelcomed()
          && !stopped.await(Threads.nanos(FAREWELL_SECONDS), TimeUnit.NANOSECONDS)) {
        LOG.info("the master did not answer the farewell");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
