package dev.turnpike.master.jobs;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.master.access.Tokens;
import dev.turnpike.master.errors.RefusedException;
import dev.turnpike.master.store.Store;
import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.TooLargeException;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.RecentModel;
import dev.turnpike.solver.run.Series;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.StopRules;
import dev.turnpike.v1.SubmitJobRequest;
import dev.turnpike.v1.TokenSummary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks new jobs, stores them and queues them. Thread-safe. Methods throw {@link InputException},
 * {@link RefusedException} or {@link StoreException}.
 */
public final class Admissions {
  private static final Logger LOG = LoggerFactory.getLogger(Admissions.class);
  private static final int LONGEST_KEY = 200;

  /** So many ordinary models of one owner compile side by side. */
  private static final int SMALL_CHECKS = 4;

  /** A model is ordinary if it needs at most this part of the memory for jobs. */
  private static final int SMALL_SHARE = 32;

  private record Terms(String owner, int priority, String key) {}

  private final Map<String, Semaphore> smallChecks = new ConcurrentHashMap<>();
  private final Semaphore largeCheck = new Semaphore(1, true);
  private final RecentModel recent = new RecentModel();
  private final Store store;
  private final Jobs jobs;
  private final JobQueue queue;
  private final Quotas quotas;

  public Admissions(Store store, Jobs jobs, JobQueue queue, Quotas quotas) {
    this.store = store;
    this.jobs = jobs;
    this.queue = queue;
    this.quotas = quotas;
  }

  public JobSummary submit(TokenSummary caller, SubmitJobRequest request) {
    return admit(
        check(caller.getName(), request.getJob()),
        new Terms(caller.getName(), request.getPriority(), request.getIdempotencyKey()),
        Store.Inheritance.NONE,
        "");
  }

  /**
   * Starts a new job from where one stopped, under new limits. If another engine saved that one,
   * the new job starts from the beginning, and its result warns of that.
   */
  public JobSummary resume(ContinueJobRequest request) {
    JobSummary earlier = jobs.ended(request.getId());
    long id = Long.parseLong(earlier.getId());
    StopRules limits = request.getStop();
    Terms terms =
        new Terms(
            earlier.getOwner(),
            request.hasPriority() ? request.getPriority() : earlier.getPriority(),
            request.getIdempotencyKey());
    Optional<Store.Snapshot> first = store.snapshot(new Store.Part(id, 0));
    if (first.isEmpty()) {
      throw new RefusedException(
          RefusedException.Kind.FAILED_PRECONDITION,
          "job "
              + id
              + " ended by its own rule ("
              + earlier.getStop()
              + "), so a larger budget would change nothing. Try another seed or method.");
    }
    Study study =
        check(terms.owner(), jobs.spec(earlier.getId()).toBuilder().setStop(limits).build());
    List<Job> parts = Series.of(study).parts();
    if (!Archive.canLoad(first.get().state())) {
      JobSpec cold = Specs.encode(study.job());
      JobSpec warm = StoredJob.warmStarted(cold, store.evaluations(id));
      String warning =
          "This job started again from "
              + (warm.equals(cold) ? "the beginning" : "the points that were evaluated")
              + ", because job "
              + id
              + " was saved by a release that searches differently.";
      return admit(check(terms.owner(), warm), terms, Store.Inheritance.NONE, warning);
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
      Optional<Store.Snapshot> last = part == 0 ? first : store.snapshot(new Store.Part(id, part));
      if (last.isPresent()) {
        renewed.put(part, renew(parts.get(part), last.get()));
      }
    }
    return admit(study, terms, new Store.Inheritance(renewed, store.evaluations(id)), "");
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

  /**
   * Compiles and validates a job without queuing it. Large models take turns, and hold up no
   * others.
   */
  public Study check(String owner, JobSpec spec) {
    Study study;
    try {
      study =
          compile(
              spec,
              smallChecks.computeIfAbsent(owner, name -> new Semaphore(SMALL_CHECKS, true)),
              quotas.memory() / SMALL_SHARE);
    } catch (TooLargeException notOrdinary) {
      study = compile(spec, largeCheck, quotas.memory());
    }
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
  }

  private Study compile(JobSpec spec, Semaphore turn, long bytes) {
    turn.acquireUninterruptibly();
    try {
      return recent.study(Specs.decode(spec), bytes);
    } catch (OutOfMemoryError e) {
      throw new RefusedException(
          RefusedException.Kind.RESOURCE_EXHAUSTED,
          "the master ran out of memory while compiling the job. Use a smaller model, or give the master a larger heap.");
    } finally {
      turn.release();
    }
  }

  private synchronized JobSummary admit(
      Study study, Terms terms, Store.Inheritance from, String warning) {
    if (terms.key().length() > LONGEST_KEY) {
      throw new InputException(
          "idempotency_key",
          "the key is longer than " + LONGEST_KEY + " characters",
          "Use a shorter one.");
    }
    // Each owner has keys of their own. The master's own token keeps the released form.
    String key =
        terms.key().isEmpty() || terms.owner().equals(Tokens.OWN)
            ? terms.key()
            : terms.owner() + "\n" + terms.key();
    Optional<Store.Keyed> earlier = store.withKey(key);
    if (earlier.isPresent()) {
      if (!earlier.get().digest().equals(Specs.digest(Specs.encode(study.job())))) {
        throw new RefusedException(
            RefusedException.Kind.ALREADY_EXISTS,
            "this key belongs to job "
                + earlier.get().id()
                + ", which is a different one. Use a new key.");
      }
      return jobs.get(Long.toString(earlier.get().id()));
    }
    if (queue.count(Status.QUEUED) + queue.count(Status.RUNNING) >= quotas.queued()) {
      throw new RefusedException(
          RefusedException.Kind.RESOURCE_EXHAUSTED,
          "the queue is full, at "
              + quotas.queued()
              + " jobs. Wait for some to end, or start the master with a larger --max-queued.");
    }
    Store.Entry entry =
        store.add(
            study,
            key,
            Summaries.queued(study.job(), warning).toBuilder()
                .setOwner(terms.owner())
                .setPriority(terms.priority())
                .build(),
            from);
    LOG.info("job {} ({}) is queued for {}", entry.id(), study.job().name(), terms.owner());
    queue.add(entry, study);
    return jobs.get(Long.toString(entry.id()));
  }
}
