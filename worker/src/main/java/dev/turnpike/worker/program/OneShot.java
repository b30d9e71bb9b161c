package dev.turnpike.worker.program;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.common.Threads;
import dev.turnpike.model.text.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One start of a program, for one point, in a folder of its own. Closing it ends all that it
 * started, and removes the folder.
 */
final class OneShot implements AutoCloseable {
  private static final int LONGEST_ANSWER = 1 << 22;
  private static final int LINES_QUOTED = 4;
  private static final long POLL_MILLIS = 50;

  /** The statuses of a process that was ended from outside, which says nothing of its point. */
  private static final Set<Integer> KILLED = Set.of(129, 130, 137, 143);

  private final CommandTemplate command;
  private final Path folder;
  private final Path output;
  private final Path printed;
  private final Path errors;
  private volatile @Nullable ProcessTree tree;
  private boolean killed;

  OneShot(CommandTemplate command) throws IOException {
    this.command = command;
    Path temporary =
        Optional.ofNullable(System.getenv("TMPDIR"))
            .map(Path::of)
            .filter(Files::isDirectory)
            .orElse(Path.of(System.getProperty("java.io.tmpdir")));
    folder = Files.createTempDirectory(temporary, "turnpike-point-").toAbsolutePath();
    output = folder.resolve("work/output.json");
    printed = folder.resolve("stdout");
    errors = folder.resolve("stderr");
  }

  /** Throws {@link IOException} if the program cannot be started. */
  Answer run(
      long seed, Map<String, Object> decisions, double timeoutSeconds, BooleanSupplier abandoned)
      throws IOException {
    Path work = Files.createDirectory(folder.resolve("work"));
    Path input =
        Files.writeString(work.resolve("input.json"), Answer.request(1, seed, decisions) + "\n");
    ProcessTree started =
        new ProcessTree(
            command
                .filled(
                    Map.of(
                        "input",
                        input.toString(),
                        "output",
                        output.toString(),
                        "seed",
                        Long.toString(seed)),
                    decisions)
                .directory(work.toFile())
                .redirectInput(input.toFile())
                .redirectOutput(printed.toFile())
                .redirectError(errors.toFile()));
    tree = started;
    double deadline = Threads.now() + timeoutSeconds;
    while (!hasExited(started.process, abandoned)) {
      if (Threads.now() > deadline) {
        return Answer.late(timeoutSeconds, lastWords());
      }
    }
    int status = started.process.exitValue();
    if (ProcessTree.neverStarted(status) && tail(errors).startsWith("setsid:")) {
      throw new IOException(tail(errors).replace("setsid:", "").strip());
    }
    killed = KILLED.contains(status);
    return status == 0 ? answer() : Answer.failure("ended with status " + status + lastWords());
  }

  /** Whether it was ended from outside, and so is worth another try. */
  boolean wasKilled() {
    return killed;
  }

  private static boolean hasExited(Process process, BooleanSupplier abandoned) {
    try {
      boolean exited = process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
      if (abandoned.getAsBoolean()) {
        throw new CancellationException();
      }
      return exited;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private Answer answer() throws IOException {
    if (command.uses("output") && Files.isRegularFile(output)) {
      String text = tail(output);
      return Answer.parseWhole(text)
          .orElseGet(
              () ->
                  Answer.failure(
                      "wrote neither JSON nor one finite number to {output}: "
                          + Answer.quote(text)));
    }
    String last = lines(printed).reduce((earlier, later) -> later).orElse("");
    // Where a file was due, a number in the log is no answer.
    Optional<Answer> answer =
        command.uses("output") && !last.contains("{") ? Optional.empty() : Answer.parseWhole(last);
    return answer.isPresent()
        ? answer.get()
        : Answer.failure(
            (command.uses("output")
                    ? "did not write {output}"
                    : "did not end its output with JSON or one finite number")
                + lastWords());
  }

  private String lastWords() throws IOException {
    List<String> last = new ArrayList<>();
    for (Path log : List.of(printed, errors)) {
      List<String> lines = lines(log).toList();
      lines.stream()
          .skip(Math.max(0, lines.size() - LINES_QUOTED))
          .map(line -> Answer.quote(line.replace(folder + "/work/", "")))
          .forEach(last::add);
    }
    return last.isEmpty()
        ? ", and printed nothing"
        : "; its last lines were: " + String.join(" | ", last);
  }

  private static Stream<String> lines(Path file) throws IOException {
    return tail(file).lines().filter(line -> !line.isBlank());
  }

  private static String tail(Path file) throws IOException {
    try (InputStream stream = Files.newInputStream(file)) {
      stream.skipNBytes(Math.max(0, Files.size(file) - LONGEST_ANSWER));
      return Decoding.decode(stream.readNBytes(LONGEST_ANSWER));
    }
  }

  @Override
  public synchronized void close() {
    ProcessTree started = tree;
    if (started != null) {
      started.end();
    }
    try {
      remove(folder);
    } catch (IOException e) {
      LoggerFactory.getLogger(OneShot.class)
          .warn("cannot remove {}: {}", folder, FileTrouble.reason(e));
    }
  }

  /** Links are removed, and never followed. */
  private static void remove(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      var unused = path.toFile().setWritable(true);
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          remove(child);
        }
      }
    }
    Files.deleteIfExists(path);
  }
}
