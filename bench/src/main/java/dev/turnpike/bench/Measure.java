package dev.turnpike.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.cli.local.LocalCluster;
import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Study;
import dev.turnpike.worker.TaskRunner;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Ways to time things on a machine that others share. */
final class Measure {
  private Measure() {}

  static double seconds(Runnable work) {
    double start = Threads.now();
    work.run();
    return Threads.now() - start;
  }

  static double median(DoubleStream samples) {
    double[] sorted = samples.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The median of each, after warming up. They take turns, so a disturbance hits all alike. */
  static double[] inTurns(int warmUps, int rounds, DoubleSupplier... timings) {
    double[][] samples = new double[timings.length][warmUps + rounds];
    for (int round = 0; round < warmUps + rounds; round++) {
      for (int i = 0; i < timings.length; i++) {
        samples[i][round] = timings[i].getAsDouble();
      }
    }
    return Stream.of(samples)
        .mapToDouble(each -> median(DoubleStream.of(each).skip(warmUps)))
        .toArray();
  }

  /** Runs a command to its end, and returns what it printed. */
  static String output(Map<String, String> environment, String... command) {
    try {
      Path log = Files.createTempFile("bench", ".log");
      ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
      builder.environment().putAll(environment);
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(String.join(" ", command) + " failed; see " + log);
      }
      Files.delete(log);
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double[] numbers(String... command) {
    return Stream.of(output(Map.of(), command).strip().split("\\s+"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Solves as {@code turnpike run} does, in this warm process. */
  static Result solve(Job job, int threads) {
    try (LocalCluster cluster = new LocalCluster(new TaskRunner("local", threads, Map.of()))) {
      return cluster.runnerFor(Study.of(job)).run().orElseThrow();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Solves by {@code turnpike run}, in a new JVM with these options. */
  static Result cold(String javaOptions, String... arguments) {
    String[] command =
        Stream.concat(Stream.of("./turnpike", "run", "--json"), Stream.of(arguments))
            .toArray(String[]::new);
    String json = output(Map.of("TURNPIKE_JAVA_OPTS", javaOptions), command);
    try {
      return ResultReader.read(new StringReader(json)).result();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The most bytes in use after a collection, sampled during work that takes about so long. */
  static double mostHeap(double seconds, Runnable work) {
    AtomicLong most = new AtomicLong();
    Thread sampler =
        Threads.repeat(
            "heap",
            seconds / 40,
            () -> {
              ManagementFactory.getMemoryMXBean().gc();
              most.accumulateAndGet(
                  ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(), Math::max);
            });
    work.run();
    sampler.interrupt();
    return (double) most.get();
  }

  static void require(boolean condition, String what) {
    if (!condition) {
      throw new IllegalStateException("the benchmark is void: expected " + what);
    }
  }

  static double[][] points(Problem problem, int count) {
    RandomStream random = new Seed(1).stream("points", 0);
    return Stream.generate(() -> random.point(problem.space().box()))
        .limit(count)
        .toArray(double[][]::new);
  }
}
