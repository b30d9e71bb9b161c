package dev.turnpike.worker;

import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Offer;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.InputException;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.worker.program.ProgramSet;
import dev.turnpike.worker.program.Programs;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Runs tasks on a team of threads: the whole of a worker but its connection. */
public final class TaskRunner implements AutoCloseable {
  /** Less work than this is not worth waking another thread for. */
  private static final double SMALLEST_SHARE_SECONDS = 1e-4;

  private static final int FEWEST_SHARED_POINTS = 8;
  private static final double SLOW_POINT_SECONDS = 1e-3;

  private final Offer offer;
  private final ThreadTeam team;
  private final Programs programs;
  private volatile boolean hurried;

  /** {@code commands} says what each external program's name starts. */
  public TaskRunner(String name, int threads, Map<String, String> commands) {
    this(name, threads, ProgramSet.of(commands));
  }

  public TaskRunner(String name, int threads, ProgramSet offered) {
    offer = new Offer(name, threads, offered.names());
    team = new ThreadTeam(threads);
    programs = new Programs(offered);
  }

  public Offer offer() {
    return offer;
  }

  /** Starts a task, which gives exactly one reply, and returns the action that cancels it. */
  public Runnable start(Workload workload, Task task, Consumer<Reply> replies) {
    AtomicBoolean abandoned = new AtomicBoolean();
    team.start(() -> replies.accept(run(workload, task, abandoned::get)));
    return () -> abandoned.set(true);
  }

  /** From now on, stretches end at their next step. */
  void hurry() {
    hurried = true;
  }

  private Reply run(Workload workload, Task task, BooleanSupplier abandoned) {
    double start = Threads.now();
    try {
      if (task instanceof Task.Stretch stretch) {
        return advance(workload, stretch, start, abandoned);
      }
      Reply.Outcomes outcomes = evaluate(workload, (Task.Trials) task, abandoned);
      if (hurried && !outcomes.tally().complaint().isEmpty()) {
        // The signal that drains a worker often reaches its programs too.
        return new Reply.Abandoned();
      }
      return new Reply.Outcomes(outcomes.rows(), outcomes.tally().lasting(Threads.now() - start));
    } catch (CancellationException | RejectedExecutionException e) {
      return new Reply.Abandoned();
    } catch (InputException e) {
      return new Reply.Failed("On worker " + offer.name() + ", " + e.getMessage());
    } catch (OutOfMemoryError e) {
      return new Reply.Failed(
          "Worker "
              + offer.name()
              + " ran out of memory. Give it more, as in TURNPIKE_JAVA_OPTS=-Xmx4g, or use fewer threads.");
    } catch (RuntimeException | StackOverflowError e) {
      LoggerFactory.getLogger(TaskRunner.class).error("a task failed", e);
      return new Reply.Failed("Worker " + offer.name() + " met a fault in Turnpike: " + e);
    }
  }

  private Reply advance(
      Workload workload, Task.Stretch stretch, double start, BooleanSupplier abandoned) {
    Strand strand = workload.study().restore(stretch.strand(), stretch.state());
    // Each batch is evaluated here and now, so no copy of a task can still be reading it.
    strand.allowReuseOfPoints();
    Tally tally = Tally.NONE;
    do {
      Reply.Outcomes outcomes =
          evaluateShared(
              workload,
              new Task.Trials(strand.number(), strand.evaluations(), strand.ask()),
              abandoned);
      strand.tell(outcomes.rows());
      tally = tally.plus(outcomes.tally());
    } while (strand.open() && !hurried && Threads.now() - start < stretch.seconds());
    return new Reply.Advanced(Archive.save(strand), tally.lasting(Threads.now() - start));
  }

  private Reply.Outcomes evaluateShared(
      Workload workload, Task.Trials trials, BooleanSupplier abandoned) {
    int size = trials.size();
    double each = workload.secondsPerPoint();
    double worthwhile =
        Math.min(
            size * each / SMALLEST_SHARE_SECONDS,
            each > SLOW_POINT_SECONDS || !trials.batch().isVectorized()
                ? size
                : (double) size / FEWEST_SHARED_POINTS);
    int parts = (int) Math.min(1 + team.idle(), worthwhile);
    if (parts <= 1) {
      return evaluate(workload, trials, abandoned);
    }
    List<Reply.Outcomes> shares =
        team.share(
            parts,
            part ->
                evaluate(
                    workload,
                    (Task.Trials)
                        trials.slice(
                            (int) ((long) size * part / parts),
                            (int) ((long) size * (part + 1) / parts)),
                    abandoned));
    return new Reply.Outcomes(
        shares.stream().flatMap(share -> Stream.of(share.rows())).toArray(double[][]::new),
        shares.stream().map(Reply.Outcomes::tally).reduce(Tally.NONE, Tally::plus));
  }

  private Reply.Outcomes evaluate(
      Workload workload, Task.Trials trials, BooleanSupplier abandoned) {
    if (abandoned.getAsBoolean()) {
      throw new CancellationException();
    }
    Reply.Outcomes equations = workload.evaluate(trials.batch());
    return workload.study().program().isPresent()
        ? programs.complete(workload.study(), trials, equations.rows(), abandoned)
        : equations;
  }

  @Override
  public void close() {
    team.close();
    programs.close();
  }
}
