package dev.turnpike.worker.program;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.solver.run.Study;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The programs that a worker offers, each a pool of processes that stay running between points, or
 * a command that is started for each.
 */
public final class Programs implements AutoCloseable {
  private static final long POLL_MILLIS = 50;

  private final ProgramSet offered;
  private final Map<String, Deque<ProgramProcess>> idle = new ConcurrentHashMap<>();
  private final Set<ProgramProcess> all = new HashSet<>();
  private final Map<String, CommandTemplate> templates = new HashMap<>();
  private final Set<OneShot> shots = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  public Programs(ProgramSet offered) {
    this.offered = offered;
    offered
        .commands()
        .forEach(
            (name, command) ->
                CommandTemplate.of(name, command, offered.folder())
                    .ifPresent(template -> templates.put(name, template)));
  }

  /** Fills in the costs of points that the model's equations have scored, one call for each. */
  public Reply.Outcomes complete(
      Study study, Task.Trials trials, double[][] rows, BooleanSupplier abandoned) {
    String name = study.program().orElseThrow();
    Tally tally = Tally.NONE;
    BooleanSupplier unwanted = () -> closed || abandoned.getAsBoolean();
    CommandTemplate template = templates.get(name);
    Callback callback = offered.callbacks().get(name);
    if (trials.batch() instanceof Batch.Scores) {
      Arrays.setAll(rows, i -> Response.of(ScoresOutcome.unpack(rows[i]), new double[0]).pack());
    }
    try (Exchange exchange = new Exchange(study, trials, unwanted)) {
      int[] asked =
          IntStream.range(0, rows.length)
              .filter(i -> !ScoresOutcome.scoreIn(rows[i]).failed())
              .toArray();
      for (int k = 0; k < asked.length; k++) {
        double start = Threads.now();
        Answer answer =
            callback != null
                ? call(callback, study, trials, asked[k], unwanted)
                : template != null
                    ? runOnce(template, study, trials, asked[k], unwanted)
                    : exchange.answer(
                        asked[k],
                        k + 1 < asked.length ? OptionalInt.of(asked[k + 1]) : OptionalInt.empty());
        answer = answer.expecting(Math.max(1, study.problem().space().criteria()));
        boolean failed = answer.objectives().length == 0;
        double seconds = Threads.now() - start;
        rows[asked[k]] =
            study
                .evaluationTable()
                .answered(
                    Response.unpack(rows[asked[k]]),
                    answer.objectives(),
                    answer.constraints(),
                    answer.residuals(),
                    seconds)
                .pack();
        String complaint =
            answer.complaint().isEmpty() ? "" : "The program '" + name + "' " + answer.complaint();
        tally =
            tally.plus(
                new Tally(
                    seconds, seconds, 1, failed ? 1 : 0, answer.timedOut() ? 1 : 0, complaint));
      }
      int unasked = rows.length - asked.length;
      return new Reply.Outcomes(rows, tally.plus(new Tally(0, 0, unasked, unasked, 0, "")));
    }
  }

  private static Answer call(
      Callback callback, Study study, Task.Trials trials, int point, BooleanSupplier abandoned) {
    Future<String> answer =
        callback.ask(
            Answer.request(
                1,
                study.programSeed(trials.strand(), trials.first() + point),
                study.decisions(trials.batch().points()[point])));
    double deadline = Threads.now() + study.timeoutSeconds();
    try {
      while (!abandoned.getAsBoolean()) {
        try {
          return Answer.parseWhole(answer.get(POLL_MILLIS, TimeUnit.MILLISECONDS))
              .orElseGet(() -> Answer.failure("gave no answer"));
        } catch (TimeoutException notYet) {
          if (Threads.now() > deadline) {
            return Answer.late(study.timeoutSeconds(), "");
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
    throw new CancellationException();
  }

  private Answer runOnce(
      CommandTemplate template,
      Study study,
      Task.Trials trials,
      int point,
      BooleanSupplier abandoned) {
    for (boolean retry = false; ; retry = true) {
      try (OneShot shot = new OneShot(template)) {
        shots.add(shot);
        try {
          Answer answer =
              shot.run(
                  study.programSeed(trials.strand(), trials.first() + point),
                  study.decisions(trials.batch().points()[point]),
                  study.timeoutSeconds(),
                  abandoned);
          if (retry || !shot.wasKilled()) {
            return answer;
          }
        } finally {
          shots.remove(shot);
        }
      } catch (IOException e) {
        throw closed
            ? new CancellationException()
            : cannotStart(template.name(), FileTrouble.reason(e));
      }
    }
  }

  /**
   * One task's requests to one process. The next point is sent ahead, so that the process never
   * waits.
   */
  private final class Exchange implements AutoCloseable {
    private final Study study;
    private final Task.Trials trials;
    private final BooleanSupplier abandoned;
    private final String name;
    private final Deque<ProgramProcess> pool;
    private final Deque<ProgramProcess.Request> waiting = new ArrayDeque<>();
    private @Nullable ProgramProcess process;

    Exchange(Study study, Task.Trials trials, BooleanSupplier abandoned) {
      this.study = study;
      this.trials = trials;
      this.abandoned = abandoned;
      name = study.program().orElseThrow();
      pool = idle.computeIfAbsent(name, key -> new ConcurrentLinkedDeque<>());
      process = pool.poll();
    }

    /**
     * A crash may be the fault of an earlier point or of a signal, so a fresh process tries again.
     */
    Answer answer(int point, OptionalInt next) {
      for (boolean retry = false; ; retry = true) {
        ProgramProcess current = process != null ? process : start(name);
        process = current;
        if (waiting.isEmpty()) {
          ask(current, point);
        }
        next.ifPresent(following -> ask(current, following));
        try {
          Answer answer = current.await(waiting.element(), study.timeoutSeconds(), abandoned);
          waiting.remove();
          if (answer.timedOut()) {
            discard(current);
          }
          return answer;
        } catch (ProgramProcess.Crash crash) {
          discard(current);
          if (crash.neverStarted) {
            throw cannotStart(name, "it " + crash.getMessage());
          }
          if (retry) {
            return Answer.failure(String.valueOf(crash.getMessage()));
          }
        }
      }
    }

    private void ask(ProgramProcess current, int point) {
      waiting.add(
          current.ask(
              study.programSeed(trials.strand(), trials.first() + point),
              study.decisions(trials.batch().points()[point])));
    }

    private void discard(ProgramProcess ended) {
      ended.end();
      forget(ended);
      waiting.clear();
      process = null;
    }

    @Override
    public void close() {
      if (process != null && waiting.isEmpty()) {
        pool.push(process);
      } else if (process != null) {
        discard(process);
      }
    }
  }

  private synchronized void forget(ProgramProcess process) {
    all.remove(process);
  }

  private synchronized ProgramProcess start(String name) {
    String command = offered.commands().get(name);
    if (closed) {
      throw new CancellationException();
    }
    if (command == null) {
      throw missing(name, offered.names());
    }
    try {
      ProgramProcess process = new ProgramProcess(name, command, offered.folder());
      all.add(process);
      return process;
    } catch (IOException e) {
      throw cannotStart(name, FileTrouble.reason(e));
    }
  }

  /** The error for a model that names a program which is not among those offered. */
  static InputException missing(String name, Set<String> offered) {
    return new InputException(
        "--program",
        "the model needs the program '"
            + name
            + "'"
            + (offered.isEmpty() ? "" : ", not " + String.join(" or ", new TreeSet<>(offered))),
        "Say what it starts, as in: --program " + name + "=\"python3 " + name + ".py\"");
  }

  private static InputException cannotStart(String name, String reason) {
    return new InputException(
        "--program " + name,
        "the command cannot be started: " + reason,
        "Check it in a shell, in the same folder.");
  }

  @Override
  public synchronized void close() {
    closed = true;
    all.forEach(ProgramProcess::end);
    shots.forEach(OneShot::close);
  }
}
