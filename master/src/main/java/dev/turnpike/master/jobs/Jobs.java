package dev.turnpike.master.jobs;

import com.google.protobuf.util.Timestamps;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.access.Access;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.Gzip;
import dev.turnpike.master.store.Store;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.Result;
import dev.turnpike.v1.DeleteJobsRequest;
import dev.turnpike.v1.DeleteJobsResponse;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsResponse;
import dev.turnpike.v1.TokenSummary;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The operations on stored jobs, shared by gRPC and the web page, which ask {@link Access} first.
 * Thread-safe. Methods throw {@link InputException}, {@link RefusedException} or {@link
 * StoreException}.
 */
public final class Jobs {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);
  private static final int DEFAULT_PAGE = 100;
  private static final int LARGEST_PAGE = 1000;
  private static final int CANCEL_SECONDS = 5;

  private final Store store;
  private final JobQueue queue;

  public Jobs(Store store, JobQueue queue) {
    this.store = store;
    this.queue = queue;
  }

  public JobSummary get(String id) {
    return queue.current(store.named(id));
  }

  /** As {@link #get}, for a job that must have ended. */
  JobSummary ended(String id) {
    JobSummary job = get(id);
    if (!hasEnded(job)) {
      throw new RefusedException(
          RefusedException.Kind.FAILED_PRECONDITION,
          "job " + id + " has not ended. Wait for it, or cancel it first.");
    }
    return job;
  }

  public JobSpec spec(String id) {
    return store.spec(number(id)).orElseThrow(() -> RefusedException.noSuchJob(id));
  }

  /** Completes when the job has ended. */
  public CompletableFuture<?> completion(String id) {
    return queue.completion(number(id));
  }

  public ListJobsResponse list(TokenSummary caller, int pageSize, String pageToken) {
    if (pageSize < 0 || !pageToken.matches("\\d{0,18}")) {
      throw new InputException(
          "page",
          "the page's size or token is not valid",
          "Give a size of 0 or more, and the token from the previous page.");
    }
    int size = pageSize == 0 ? DEFAULT_PAGE : Math.min(pageSize, LARGEST_PAGE);
    List<JobSummary> found =
        store.summaries(pageToken.isEmpty() ? Long.MAX_VALUE : Long.parseLong(pageToken), size + 1);
    return ListJobsResponse.newBuilder()
        .addAllJobs(
            found.stream()
                .limit(size)
                .map(job -> Access.listed(caller, queue.current(job)))
                .toList())
        .setNextPageToken(found.size() > size ? found.get(size - 1).getId() : "")
        .build();
  }

  /** The result as UTF-8 JSON. */
  public InputStream result(String id) {
    JobSummary summary = get(id);
    return Gzip.unpack(
        store
            .result(number(id))
            .orElseThrow(
                () ->
                    new RefusedException(
                        RefusedException.Kind.FAILED_PRECONDITION,
                        "job "
                            + id
                            + " is still "
                            + Specs.status(summary.getStatus()).word()
                            + ". Wait for it to end.")));
  }

  /** The same, of a job that may be running. */
  public InputStream resultSoFar(String id) {
    return queue
        .active(number(id))
        .flatMap(ActiveJob::resultSoFar)
        .map(Gzip::unpack)
        .orElseGet(() -> result(id));
  }

  /**
   * The best point at each stage of a running job; nothing for any other, or for one of several
   * parts.
   */
  public List<Result.Milestone> history(String id) {
    return queue.active(number(id)).map(ActiveJob::history).orElse(List.of());
  }

  /** The calls of the job's program so far, as CSV; empty if it has none. */
  public String evaluations(String id) {
    return store.evaluations(number(id));
  }

  /** Cancels a job, and waits a few seconds for it to end so that the summary shows that. */
  public JobSummary cancel(String id) {
    queue.cancel(number(id));
    queue
        .completion(number(id))
        .copy()
        .completeOnTimeout(0L, CANCEL_SECONDS, TimeUnit.SECONDS)
        .join();
    return get(id);
  }

  public DeleteJobsResponse delete(TokenSummary caller, DeleteJobsRequest request) {
    if (request.hasOlderThanSeconds() == (request.getIdsCount() > 0)
        || !(request.getOlderThanSeconds() >= 0)) {
      throw new InputException(
          "delete",
          "it takes either ids or an age",
          "Write, for example: delete 3 4, or: delete --older-than 30d");
    }
    List<String> ids =
        (request.hasOlderThanSeconds()
                ? endedBefore(request.getOlderThanSeconds())
                    .filter(job -> Access.reaches(caller, job))
                : request.getIdsList().stream().map(this::ended))
            .map(JobSummary::getId)
            .distinct()
            .toList();
    if (!ids.isEmpty()) {
      store.delete(ids.stream().map(Long::valueOf).toList());
      LOG.info("{} deleted jobs {}", caller.getName(), Specs.shortened(String.join(", ", ids)));
    }
    return DeleteJobsResponse.newBuilder().addAllIds(ids).build();
  }

  private Stream<JobSummary> endedBefore(double secondsAgo) {
    double limit = (double) System.currentTimeMillis() - 1e3 * secondsAgo;
    return store.summaries(Long.MAX_VALUE, Integer.MAX_VALUE).stream()
        .filter(Jobs::hasEnded)
        .filter(
            job ->
                (double)
                        Timestamps.toMillis(
                            job.hasEndTime() ? job.getEndTime() : job.getSubmitTime())
                    <= limit);
  }

  private static boolean hasEnded(JobSummary job) {
    return Specs.status(job.getStatus()).ended();
  }

  private long number(String id) {
    return Long.parseLong(store.named(id).getId());
  }
}
