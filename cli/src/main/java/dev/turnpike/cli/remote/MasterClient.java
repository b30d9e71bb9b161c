package dev.turnpike.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.model.InputException;
import dev.turnpike.v1.JobRequest;
import dev.turnpike.v1.JobServiceGrpc;
import dev.turnpike.v1.JobServiceGrpc.JobServiceBlockingStub;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ListJobsResponse;
import dev.turnpike.v1.ResultChunk;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.AbstractStub;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A blocking client that retries while the master is unavailable, and turns error statuses into
 * messages for the user. Not thread-safe.
 */
public final class MasterClient implements AutoCloseable {
  private static final int PAGE = 1000;
  private static final int CALL_SECONDS = 120;
  private static final double RETRY_SECONDS = 0.3;

  /** How long a call retries an unavailable master: enough for one that is just starting. */
  private static final double CONNECT_SECONDS = 4;

  private final Connection connection;
  private boolean patient;
  private boolean hadToken;
  private @Nullable ManagedChannel channel;

  public MasterClient(Connection connection) {
    this(connection, false);
  }

  /** One that is {@code patient} waits for its master for as long as that takes. */
  public MasterClient(Connection connection, boolean patient) {
    this.connection = connection;
    this.patient = patient;
  }

  /** Makes a call that is safe to repeat. */
  public <T> T call(Function<JobServiceBlockingStub, T> call) {
    return call(JobServiceGrpc::newBlockingStub, call);
  }

  /** The same, to any service. */
  public <S extends AbstractStub<S>, T> T call(Function<Channel, S> service, Function<S, T> call) {
    double deadline = Threads.now() + CONNECT_SECONDS;
    return retrying(
        open -> call.apply(service.apply(open).withDeadlineAfter(CALL_SECONDS, TimeUnit.SECONDS)),
        status -> {
          if (!patient && Threads.now() > deadline) {
            throw unreachable(status);
          }
        });
  }

  /** Follows a job to its end, through any restarts of the master. */
  public JobSummary follow(JobSummary job, Consumer<JobSummary> updates) {
    // Whoever has waited for a job also waits for its result.
    patient = true;
    AtomicReference<JobSummary> latest = new AtomicReference<>(job);
    return retrying(
        open -> {
          JobServiceGrpc.newBlockingStub(open)
              .watchJob(request(job.getId()))
              .forEachRemaining(
                  update -> {
                    latest.set(update);
                    updates.accept(update);
                  });
          return requireNonNull(latest.get());
        },
        status ->
            updates.accept(
                requireNonNull(latest.get()).toBuilder()
                    .setMessage("waiting for the master to come back")
                    .build()));
  }

  /** The newest jobs, up to so many. */
  public List<JobSummary> jobs(int limit) {
    List<JobSummary> jobs = new ArrayList<>();
    String token = "";
    do {
      ListJobsRequest request =
          ListJobsRequest.newBuilder()
              .setPageSize(Math.min(PAGE, limit - jobs.size()))
              .setPageToken(token)
              .build();
      ListJobsResponse page = call(stub -> stub.listJobs(request));
      jobs.addAll(page.getJobsList());
      token = page.getNextPageToken();
    } while (!token.isEmpty() && jobs.size() < limit);
    return jobs;
  }

  public ResultDocument result(String id) {
    return read(id, stub -> stub.getResult(request(id)));
  }

  /** Empty if the job is not under way, or the master is of a release that cannot say. */
  public Optional<ResultDocument> resultSoFar(String id) {
    try {
      return Optional.of(read(id, stub -> stub.getResultSoFar(request(id))));
    } catch (InputException notRunning) {
      return Optional.empty();
    }
  }

  private ResultDocument read(
      String id, Function<JobServiceBlockingStub, Iterator<ResultChunk>> ask) {
    return call(
        stub -> {
          List<ByteString> chunks = new ArrayList<>();
          ask.apply(stub).forEachRemaining(chunk -> chunks.add(chunk.getJson()));
          try {
            return ResultReader.read(
                new InputStreamReader(ByteString.copyFrom(chunks).newInput(), UTF_8));
          } catch (IOException e) {
            throw new Trouble("cannot read the result of job " + id + ": " + e.getMessage());
          }
        });
  }

  public static JobRequest request(String id) {
    return JobRequest.newBuilder().setId(id).build();
  }

  private <T> T retrying(Function<Channel, T> call, Consumer<Status> onUnavailable) {
    while (true) {
      try {
        if (channel == null) {
          hadToken = connection.token().get().isPresent();
          channel = connection.channel().build();
        }
        return call.apply(channel);
      } catch (StatusRuntimeException e) {
        Status status = e.getStatus();
        boolean tokenAppeared =
            status.getCode() == Status.Code.UNAUTHENTICATED
                && !hadToken
                && connection.token().get().isPresent();
        if (!isUnavailable(status) && !tokenAppeared) {
          throw refusal(status);
        }
        onUnavailable.accept(status);
      }
      if (!Threads.sleep(RETRY_SECONDS)) {
        throw new Trouble("interrupted");
      }
      close();
    }
  }

  /** A master that is cut off or shut down mid-call shows as any of these. */
  private static boolean isUnavailable(Status status) {
    return Set.of(Status.Code.UNAVAILABLE, Status.Code.CANCELLED, Status.Code.UNKNOWN)
            .contains(status.getCode())
        || (status.getCode() == Status.Code.INTERNAL && status.getCause() != null);
  }

  /**
   * A job's {@code evaluations.csv}; empty if it has no program, or the master is of a release that
   * keeps none.
   */
  public String evaluations(String id) {
    return call(
        stub -> {
          List<ByteString> chunks = new ArrayList<>();
          try {
            stub.getEvaluations(request(id)).forEachRemaining(chunk -> chunks.add(chunk.getCsv()));
          } catch (StatusRuntimeException e) {
            if (e.getStatus().getCode() != Status.Code.UNIMPLEMENTED) {
              throw e;
            }
          }
          return ByteString.copyFrom(chunks).toStringUtf8();
        });
  }

  private RuntimeException refusal(Status status) {
    String description =
        Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    return switch (status.getCode()) {
      case UNAUTHENTICATED -> connection.refusal();
      case UNIMPLEMENTED ->
          new InputException(
              "the master at " + connection.address(),
              "it is of a release that cannot do this",
              "Upgrade it.");
      case PERMISSION_DENIED, INVALID_ARGUMENT, NOT_FOUND, ALREADY_EXISTS, FAILED_PRECONDITION -> {
        int split =
            Math.max(
                description.lastIndexOf('\n'),
                description.contains("\n") ? -1 : description.indexOf(". "));
        yield new InputException(
            "the master at " + connection.address(),
            split < 0 ? description : description.substring(0, split),
            split < 0 ? "See: turnpike --help" : description.substring(split + 1).strip());
      }
      default ->
          new Trouble("the master at " + connection.address() + " could not do it: " + description);
    };
  }

  private Trouble unreachable(Status status) {
    return new Trouble(
        "no master answers at "
            + connection.address()
            + ": "
            + connection.explain(status)
            + "\nStart one with 'turnpike master', or give its address with --master.");
  }

  @Override
  public void close() {
    if (channel != null) {
      channel.shutdownNow();
    }
    channel = null;
  }
}
