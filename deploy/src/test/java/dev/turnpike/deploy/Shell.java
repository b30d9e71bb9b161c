package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Commands in a folder, with a home and a token of their own. Closing ends those still running. */
final class Shell implements AutoCloseable {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final String OPTIMUM = "26403.988761";

  private static final int PATIENCE_SECONDS = 150;

  final Path folder;
  final Map<String, String> environment = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  Shell(Path folder) {
    this.folder = folder;
    environment.putAll(
        Map.of(
            "HOME",
            folder.toString(),
            "TURNPIKE_TOKEN",
            UUID.randomUUID().toString(),
            "JAVA_HOME",
            System.getProperty("java.home")));
  }

  /** A process, with its two output files. */
  record Running(Process process, Path out, Path err) {
    String log() {
      return read(err);
    }

    /** Waits for it to end. */
    int exitStatus() {
      return process.onExit().join().exitValue();
    }

    /** What it printed, once it has ended with success. */
    String output() {
      assertThat(exitStatus()).as(() -> read(out) + log()).isZero();
      return read(out);
    }

    /** The pattern's last group, once the log has it. */
    String awaitLog(String pattern) {
      await(
          "the log has " + pattern,
          () -> Pattern.compile(pattern).matcher(log()).find() || !process.isAlive());
      Matcher found = Pattern.compile(pattern).matcher(log());
      assertThat(found.find()).as(log()).isTrue();
      return found.group(found.groupCount());
    }
  }

  /** A list stands for its items. */
  Running start(Object... command) {
    List<String> words = words(List.of(command)).toList();
    try {
      Path out = Files.createTempFile(folder, "out", ".txt");
      Path err = Files.createTempFile(folder, "err", ".txt");
      ProcessBuilder builder =
          new ProcessBuilder(words)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().putAll(environment);
      Process process = builder.start();
      process.getOutputStream().close();
      started.add(process);
      return new Running(process, out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<String> words(Object each) {
    return each instanceof List<?> list
        ? list.stream().flatMap(Shell::words)
        : Stream.of(each.toString());
  }

  String run(Object... command) {
    return start(command).output();
  }

  /**
   * Unpacks the release archive here, and returns its launcher, which is spared making a class-data
   * archive.
   */
  Path unpackRelease() {
    environment.put("TURNPIKE_CACHE", "/dev/null");
    String name = "turnpike-" + System.getProperty("turnpike.version");
    run("tar", "-xzf", ROOT.resolve("cli/target/" + name + ".tar.gz"));
    return folder.resolve(name).resolve("bin/turnpike");
  }

  /** Starts a master that later commands find by themselves. */
  Running startMaster(Path turnpike) {
    Running master = start(turnpike, "master", "--port=0");
    environment.put("TURNPIKE_MASTER", master.awaitLog("listening on (\\S+),"));
    return master;
  }

  static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() < deadline)
          .as("within %d s, %s", PATIENCE_SECONDS, what)
          .isTrue();
      LockSupport.parkNanos(200_000_000);
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  /** A whole result, but for the fields that say where and how fast it was found. */
  static String bits(String result) {
    JsonObject fields = json(result);
    Stream.of("id", "seconds").forEach(fields::remove);
    return fields.toString();
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
