package dev.turnpike.worker.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.common.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running copy of a program, which answers requests in JSON Lines. */
final class ProgramProcess {
  private static final Logger LOG = LoggerFactory.getLogger(ProgramProcess.class);
  private static final int LONGEST_LINE = 1 << 22;
  private static final int LINES_LOGGED = 100;
  private static final long POLL_MILLIS = 50;

  /** A longer request may not fit the pipe, and its write must not escape the time limit. */
  private static final int SHORT_REQUEST = 1000;

  /** The process ended without answering. */
  static final class Crash extends Exception {
    private static final long serialVersionUID = 1;

    /** The shell could not find or run the command. */
    final boolean neverStarted;

    Crash(String message, boolean neverStarted) {
      super(message);
      this.neverStarted = neverStarted;
    }
  }

  record Request(long id, CompletableFuture<Answer> answer) {}

  private final String name;
  private final ProcessTree tree;
  private final Process process;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(Threads.named("program-in"));
  private final List<Thread> readers;
  private final AtomicInteger linesLogged = new AtomicInteger();
  private final Queue<Request> unanswered = new ConcurrentLinkedQueue<>();
  private long lastId;
  private boolean usesWriter;
  private volatile String lastLine = "";

  ProgramProcess(String name, String command, Path folder) throws IOException {
    this.name = name;
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    ProcessBuilder builder =
        new ProcessBuilder(windows ? "cmd" : "/bin/sh", windows ? "/c" : "-c", command);
    tree = new ProcessTree(builder.directory(folder.toAbsolutePath().toFile()));
    process = tree.process;
    readers =
        List.of(
            Threads.start(
                "program-out", () -> readLines(process.getInputStream(), this::takeOutput)),
            Threads.start("program-log", () -> readLines(process.getErrorStream(), this::log)));
  }

  /** Asks about a point. The program comes to it when it has answered those before. */
  Request ask(long seed, Map<String, Object> decisions) {
    Request current = new Request(++lastId, new CompletableFuture<>());
    unanswered.add(current);
    String line = Answer.request(current.id(), seed, decisions);
    // Once one request has gone through the writer, all must, or they could overtake it.
    usesWriter |= line.length() >= SHORT_REQUEST;
    if (!usesWriter) {
      send(line);
    } else {
      writer.execute(() -> send(line));
    }
    return current;
  }

  /** Waits for the oldest request's answer. A timeout or an abandoned request ends the process. */
  Answer await(Request current, double timeoutSeconds, BooleanSupplier abandoned) throws Crash {
    double deadline = Threads.now() + timeoutSeconds;
    while (!abandoned.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
      boolean ended = !process.isAlive();
      if (ended) {
        awaitLastOutput();
      }
      Answer answer = poll(current);
      if (answer != null) {
        return answer;
      }
      if (ended) {
        end();
        int status = process.exitValue();
        throw new Crash(
            "ended with status " + status + lastWords(),
            current.id() == 1 && ProcessTree.neverStarted(status));
      }
      if (Threads.now() > deadline) {
        end();
        return Answer.late(timeoutSeconds, lastWords());
      }
    }
    end();
    throw new CancellationException();
  }

  /** Ends the process and all that it started. */
  void end() {
    tree.end();
    writer.shutdownNow();
  }

  private static @Nullable Answer poll(Request request) {
    try {
      return request.answer().get(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    } catch (TimeoutException | ExecutionException e) {
      return null;
    }
  }

  /** Gives the readers a moment to take the last output of a process that has ended. */
  private void awaitLastOutput() {
    try {
      for (Thread reader : readers) {
        reader.join(10 * POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String lastWords() {
    return lastLine.isEmpty() ? "" : "; its last line was: " + lastLine;
  }

  private void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      LOG.debug("program {} closed its input", name, e);
    }
  }

  private void takeOutput(String line) {
    for (Request request : unanswered) {
      Answer answer = Answer.parse(line, request.id());
      if (answer != null) {
        unanswered.remove(request);
        request.answer().complete(answer);
        return;
      }
    }
    log(line);
  }

  private void log(String line) {
    if (line.isBlank()) {
      return;
    }
    lastLine = Answer.quote(line);
    int count = linesLogged.updateAndGet(logged -> Math.min(logged + 1, LINES_LOGGED + 2));
    if (count <= LINES_LOGGED + 1) {
      LOG.info(
          "program {}: {}",
          name,
          count <= LINES_LOGGED ? lastLine : "(further output of this process is not logged)");
    }
  }

  /** Unlike a BufferedReader, this never holds more than a bounded part of a line. */
  private void readLines(InputStream stream, Consumer<String> lines) {
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[1 << 13];
    try (Reader reader = new InputStreamReader(stream, UTF_8)) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        for (int i = 0; i < count; i++) {
          if (buffer[i] == '\n'
              || buffer[i] == '\r'
              || line.append(buffer[i]).length() >= LONGEST_LINE) {
            lines.accept(line.toString());
            line.setLength(0);
          }
        }
      }
      lines.accept(line.toString());
    } catch (IOException e) {
      LOG.debug("program {} closed its output", name, e);
    }
  }
}
