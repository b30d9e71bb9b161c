package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import dev.turnpike.common.net.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Real Turnpike processes from the packaged jars, with a home folder of their own. */
final class Processes implements AutoCloseable {
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static final Path JAR = ROOT.resolve("cli/target/lib/turnpike.jar");

  /** For the processes that start from now on. */
  final List<String> javaOptions = new ArrayList<>();

  private final Path home;
  private final List<Process> started = new ArrayList<>();

  Processes(Path home) {
    this.home = home;
  }

  /** A process, with its two output files. */
  record Running(Process process, Path out, Path err) {
    String log() throws IOException {
      return Files.readString(err);
    }

    /** The first group of the pattern, once the log has it. */
    String awaitLog(String pattern) throws IOException {
      Await.until(
          "the log has " + pattern,
          () -> Pattern.compile(pattern).matcher(log()).find() || !process.isAlive());
      Matcher found = Pattern.compile(pattern).matcher(log());
      assertThat(found.find()).as(log()).isTrue();
      return found.group(found.groupCount());
    }

    void signal(String name) throws IOException, InterruptedException {
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                  .start()
                  .waitFor())
          .isZero();
    }

    void kill() throws InterruptedException {
      process.destroyForcibly().waitFor();
    }

    Outcome finish() throws IOException, InterruptedException {
      return new Outcome(process.waitFor(), Files.readString(out), log());
    }
  }

  /** Starts {@code turnpike} in a heap of 256 MB. */
  Running start(Object... arguments) throws IOException {
    return startIn("256m", arguments);
  }

  Running startIn(String heap, Object... arguments) throws IOException {
    return launch(
        Outcome.words(
            JAVA,
            "-Xmx" + heap,
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            javaOptions,
            "-jar",
            JAR,
            Outcome.words(arguments)));
  }

  Running launch(List<String> command) throws IOException {
    Path out = Files.createTempFile(home, "out", ".txt");
    Path err = Files.createTempFile(home, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("TURNPIKE_") || name.startsWith("XDG_"));
    builder.environment().put("HOME", home.toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process process = builder.start();
    started.add(process);
    return new Running(process, out, err);
  }

  /** Reaches a master that one of these processes runs. */
  MasterClient client(String address) {
    return new MasterClient(new Connection(Address.parse("test", address), Tls.NONE, this::token));
  }

  private Optional<AccessToken> token() {
    try {
      return Optional.of(
          new AccessToken(Files.readString(home.resolve(".turnpike/token")), "the test"));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
