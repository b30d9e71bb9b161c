package dev.turnpike.master.jobs;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.store.Store;
import dev.turnpike.master.store.StoreException;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.ListJobsResponse;
import dev.turnpike.v1.StopRules;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The operations on jobs, shared by gRPC and the web page. Thread-safe. Methods throw {@link
 * InputException}, {@link RefusedException} or {@link StoreException}.
 */
public final class Jobs {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);
  private static final int DEFAULT_PAGE = 100;
  private static final int LARGEST_PAGE = 1000;
  private static final int LONGEST_KEY = 200;
  private static final int CANCEL_SECONDS = 5;
  private static final int CONCURRENT_CHECKS = 2;

  /** Compiling takes memory, so only a few submissions are checked at a time. */
  private final Semaphore checking = new Semaphore(CONCURRENT_CHECKS);

  private final Store store;
  private final JobQueue queue;
  private final Quotas quotas;

  public Jobs(Store store, JobQueue queue, Quotas quotas) {
    this.store = store;
    this.queue = queue;
    this.quotas = quotas;
  }

  public JobSummary submit(JobSpec spec, String key) {
    return admit(check(spec), key, Map.of(), "", "");
  }

  /**
   * Starts a new job from where this one stopped, under new limits. If another engine saved this
   * one, the new job starts from the beginning, and its result warns of that.
   */
  public JobSummary resume(String id, StopRules limits, String key) {
    JobSummary earlier = get(id);
    if (!Specs.status(earlier.getStatus()).ended()) {
      throw new RefusedException(
          RefusedException.Kind.FAILED_PRECONDITION,
          "job " + id + " has not ended. Wait for it, or cancel it first.");
    }
    Optional<Store.Snapshot> first = store.snapshot(new Store.Part(number(id), 0));
    if (first.isEmpty()) {
      throw new RefusedException(
          RefusedException.Kind.FAILED_PRECONDITION,
          "job "
              + id
              + " ended by its own rule ("
              + earlier.getStop()
              + "), so a larger budget would change nothing. Try another seed or method.");
    }
    Study study = check(spec(id).toBuilder().setStop(limits).build());
    List<Job> parts = Series.of(study).parts();
    if (!Archive.canLoad(first.get().state())) {
      JobSpec cold = Specs.encode(study.job());
      JobSpec warm = StoredJob.warmStarted(cold, store.evaluations(number(id)));
      String warning =
          "This job started again from "
              + (warm.equals(cold) ? "the beginning" : "the points that were evaluated")
              + ", because job "
              + id
              + " was saved by a release that searches differently.";
      return admit(check(warm), key, Map.of(), "", warning);
    }
    if (parts.size() == 1
        && limits.hasEvaluations()
        && limits.getEvaluations() <= earlier.getEvaluations()) {
      throw new InputException(
          "stop.evaluations",
          "job " + id + " has already spent " + earlier.getEvaluations(),
          "Give the new total, which must be larger.");
    }
    Map<Integer, Store.Snapshot> renewed = new HashMap<>();
    for (int part = 0; part < parts.size(); part++) {
      Optional<Store.Snapshot> last =
          part == 0 ? first : store.snapshot(new Store.Part(number(id), part));
      if (last.isPresent()) {
        renewed.put(part, renew(parts.get(part), last.get()));
      }
    }
    return admit(study, key, renewed, store.evaluations(number(id)), "");
  }

  private static Store.Snapshot renew(Job job, Store.Snapshot last) {
    // A job that failed part-way through an upgrade mixes engines. Such a part restarts when it
    // runs.
    if (!Archive.canLoad(last.state())) {
      return last;
    }
    Execution run = new Execution(Study.of(job));
    Archive.load(run, last.state());
    run.renewLimits();
    return new Store.Snapshot(Archive.save(run), last.seconds());
  }

  /** Compiles and validates a job without queuing it. */
  public Study check(JobSpec spec) {
    checking.acquireUninterruptibly();
    try {
      Study study = Study.of(Specs.decode(spec));
      if (study.memory() > quotas.memory()) {
        throw new RefusedException(
            RefusedException.Kind.RESOURCE_EXHAUSTED,
            "the job needs about "
                + (study.memory() >> 20)
                + " MiB, and this master has "
                + (quotas.memory() >> 20)
                + " MiB for jobs. Use a smaller population or fewer islands, or give the master a larger heap.");
      }
      return study;
    } finally {
      checking.release();
    }
  }

  private synchronized JobSummary admit(
      Study study,
      String key,
      Map<Integer, Store.Snapshot> from,
      String evaluations,
      String warning) {
    if (key.length() > LONGEST_KEY) {
      throw new InputException(
          "idempotency_key",
          "the key is longer than " + LONGEST_KEY + " characters",
          "Use a shorter one.");
    }
    Optional<Store.Keyed> earlier = store.withKey(key);
    if (earlier.isPresent()) {
      if (!earlier.get().digest().equals(Specs.digest(Specs.encode(study.job())))) {
        throw new RefusedException(
            RefusedException.Kind.ALREADY_EXISTS,
            "this key belongs to job "
                + earlier.get().id()
                + ", which is a different one. Use a new key.");
      }
      return get(Long.toString(earlier.get().id()));
    }
    if (queue.count(Status.QUEUED) + queue.count(Status.RUNNING) >= quotas.queued()) {
      throw new RefusedException(
          RefusedException.Kind.RESOURCE_EXHAUSTED,
          "the queue is full, at "
              + quotas.queued()
              + " jobs. Wait for some to end, or start the master with a larger --max-queued.");
    }
    long memory = study.memory() * quotas.parallelism(study);
    long id =
        store.add(study, memory, key, Summaries.queued(study.job(), warning), from, evaluations);
    LOG.info("job {} ({}) is queued", id, study.job().name());
    queue.add(new Store.Entry(id, study.program(), memory), study);
    return get(Long.toString(id));
  }

  public JobSummary get(String id) {
    return queue.current(
        store.summary(number(id)).orElseThrow(() -> RefusedException.noSuchJob(id)));
  }

  public JobSpec spec(String id) {
    return store.spec(number(id)).orElseThrow(() -> RefusedException.noSuchJob(id));
  }

  /** Completes when the job has ended. */
  public CompletableFuture<?> completion(String id) {
    return queue.completion(number(id));
  }

  public ListJobsResponse list(int pageSize, String pageToken) {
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
        .addAllJobs(found.stream().limit(size).map(queue::current).toList())
        .setNextPageToken(found.size() > size ? found.get(size - 1).getId() : "")
        .build();
  }

  /** The result as UTF-8 JSON. */
  public InputStream result(String id) {
    JobSummary summary = get(id);
    byte[] packed =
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
                            + ". Wait for it to end."));
    try {
      return new GZIPInputStream(new ByteArrayInputStream(packed));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The calls of the job's program so far, as CSV; empty if it has none. */
  public String evaluations(String id) {
    return store.evaluations(Long.parseLong(get(id).getId()));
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

  private static long number(String id) {
    if (!id.matches("\\d{1,18}")) {
      throw RefusedException.noSuchJob(id);
    }
    return Long.parseLong(id);
  }
}
