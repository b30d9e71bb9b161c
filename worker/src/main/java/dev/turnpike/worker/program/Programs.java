package dev.turnpike.worker.program;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.Threads;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Seed;
import java.io.IOException;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.BooleanSupplier;

/** The programs that a worker offers, each a pool of processes that stay running between points. */
public final class Programs implements AutoCloseable {
  private final Map<String, String> commands;
  private final Map<String, Deque<ProgramProcess>> idle = new ConcurrentHashMap<>();
  private final Set<ProgramProcess> all = new HashSet<>();
  private volatile boolean closed;

  public Programs(Map<String, String> commands) {
    this.commands = Map.copyOf(commands);
  }

  /** Fills in the costs of points that the model's equations have scored, one call for each. */
  public Reply.Outcomes complete(
      Study study, Task.Trials trials, double[][] rows, BooleanSupplier abandoned) {
    String name = study.program().orElseThrow();
    Seed seeds = new Seed(study.job().seed()).derive("program", trials.strand());
    Tally tally = Tally.NONE;
    for (int i = 0; i < rows.length; i++) {
      double start = Threads.now();
      // 31 bits suit the random generators of every language.
      long seed = seeds.derive("evaluation", trials.first() + i).value() >>> 33;
      Answer answer =
          Score.of(rows[i]).failed()
              ? Answer.failure("")
              : ask(
                  name,
                  seed,
                  study.decisions(trials.batch().points()[i]),
                  study.timeoutSeconds(),
                  () -> closed || abandoned.getAsBoolean());
      boolean failed = Double.isNaN(answer.objective());
      rows[i][0] = study.instance().signed(answer.objective());
      rows[i][1] = failed ? 0 : Math.max(rows[i][1], answer.violation());
      double seconds = Threads.now() - start;
      String complaint =
          answer.complaint().isEmpty() ? "" : "The program '" + name + "' " + answer.complaint();
      tally =
          tally.plus(
              new Tally(seconds, seconds, 1, failed ? 1 : 0, answer.timedOut() ? 1 : 0, complaint));
    }
    return new Reply.Outcomes(rows, tally);
  }

  /**
   * A crash may be the fault of an earlier point or of a signal, so a fresh process tries again.
   */
  private Answer ask(
      String name,
      long seed,
      Map<String, Object> decisions,
      double timeout,
      BooleanSupplier abandoned) {
    Deque<ProgramProcess> pool = idle.computeIfAbsent(name, key -> new ConcurrentLinkedDeque<>());
    for (boolean retry = false; ; retry = true) {
      ProgramProcess pooled = retry ? null : pool.poll();
      ProgramProcess process = pooled != null ? pooled : start(name);
      boolean reusable = false;
      try {
        Answer answer = process.ask(seed, decisions, timeout, abandoned);
        reusable = !answer.timedOut();
        return answer;
      } catch (ProgramProcess.Crash crash) {
        if (crash.neverStarted) {
          throw cannotStart(name, "it " + crash.getMessage());
        }
        if (retry) {
          return Answer.failure(String.valueOf(crash.getMessage()));
        }
      } finally {
        release(process, reusable, pool);
      }
    }
  }

  private synchronized void release(
      ProgramProcess process, boolean reusable, Deque<ProgramProcess> pool) {
    if (reusable) {
      pool.push(process);
    } else {
      all.remove(process);
    }
  }

  private synchronized ProgramProcess start(String name) {
    String command = commands.get(name);
    if (closed) {
      throw new CancellationException();
    }
    if (command == null) {
      throw missing(name, commands.keySet());
    }
    try {
      ProgramProcess process = new ProgramProcess(name, command);
      all.add(process);
      return process;
    } catch (IOException e) {
      throw cannotStart(name, FileTrouble.reason(e));
    }
  }

  /** The error for a model that names a program which is not among those offered. */
  public static InputException missing(String name, Set<String> offered) {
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
  }
}
