package dev.turnpike.worker.program;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A program's process, with all that it starts. */
final class ProcessTree {
  /**
   * It gives a program a process group of its own. So its orphans can be found, and Ctrl-C does not
   * make its point look failed.
   */
  private static final Optional<String> SETSID =
      Stream.of("/usr/bin/setsid", "/bin/setsid")
          .filter(file -> Files.isExecutable(Path.of(file)))
          .findFirst();

  final Process process;
  private final AtomicBoolean ended = new AtomicBoolean();

  ProcessTree(ProcessBuilder builder) throws IOException {
    builder.environment().remove("TURNPIKE_TOKEN");
    builder.environment().putIfAbsent("PYTHONUNBUFFERED", "1");
    process =
        builder
            .command(Stream.concat(SETSID.stream(), builder.command().stream()).toList())
            .start();
  }

  /** Whether an exit status says that the command could not be found or run. */
  static boolean neverStarted(int status) {
    return status == 126 || status == 127;
  }

  void end() {
    if (ended.getAndSet(true)) {
      return;
    }
    List<ProcessHandle> descendants =
        process.isAlive() ? process.descendants().toList() : List.of();
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    if (SETSID.isPresent()) {
      try {
        new ProcessBuilder("/bin/sh", "-c", "kill -s KILL -- -" + process.pid())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit()
            .join();
      } catch (IOException e) {
        LoggerFactory.getLogger(ProcessTree.class)
            .warn("cannot end the process group {}", process.pid(), e);
      }
    }
  }
}
