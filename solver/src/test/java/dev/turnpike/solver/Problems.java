package dev.turnpike.solver;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Short ways to write jobs in tests. */
public final class Problems {
  public static final ModelSource DICE = ModelSource.builtIn("dice-1994");

  private Problems() {}

  public static Job.Builder job(String... lines) {
    return Job.of(new ModelSource("test", String.join("\n", lines)));
  }

  /** A model among the tests' resources, with the data file of its name if it reads one. */
  public static ModelSource file(String name) {
    ModelSource source = new ModelSource(name, resource(name + ".model"));
    String data = name + ".csv";
    return source.text().contains(data)
        ? source.withData(new DataFile(data, resource(data)))
        : source;
  }

  static String resource(String file) {
    try (InputStream in = Problems.class.getResourceAsStream("/models/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String evidence(Result result) {
    return Findings.find(result.details(), Evidence.class).orElseThrow().kind();
  }

  /** Declares x1 to xn. */
  public static String variables(int n, double lower, double upper) {
    return IntStream.rangeClosed(1, n)
        .mapToObj(i -> "variable x" + i + " in [" + lower + ", " + upper + "]")
        .collect(Collectors.joining("\n"));
  }

  /** The term summed over i from 1 to n, where {@code #} stands for i. */
  public static String sum(int n, String term) {
    return IntStream.rangeClosed(1, n)
        .mapToObj(i -> term.replace("#", Integer.toString(i)))
        .collect(Collectors.joining(" + ", "(", ")"));
  }

  public static double value(Result result, String name) {
    return result.best().orElseThrow().quantity(name).value();
  }

  /**
   * Solves with the strands in random order, batches cut at random, and a restore at every step.
   */
  public static Result solveWithRestores(Job job) {
    Study study = Study.of(job);
    Evaluator evaluator = study.problem().evaluator();
    Random random = new Random(1);
    Execution execution = new Execution(study);
    for (List<Strand> open = execution.open(); !open.isEmpty(); open = execution.open()) {
      Strand strand = open.get(random.nextInt(open.size()));
      Batch<?> batch = strand.ask();
      strand.tell(
          evaluator.evaluate(
              batch.slice(
                  0, random.nextBoolean() ? batch.size() : 1 + random.nextInt(batch.size()))));
      byte[] saved = Archive.save(execution);
      execution = new Execution(study);
      Archive.load(execution, saved);
    }
    return execution.result(0);
  }

  /** Everything in a result that must not depend on how the job was run. */
  public static List<Object> bits(Result result) {
    List<String> decisions =
        result.best().orElseThrow().decisions().values().stream().map(Arrays::toString).toList();
    return List.of(
        result.objective(),
        decisions,
        result.evaluations(),
        result.failures(),
        result.stop(),
        result.progress());
  }

  public static ModelSource example(String path) {
    try {
      return new ModelSource(path, Files.readString(Path.of("../examples", path)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <F extends Finding> F finding(Result result, Class<F> type) {
    return Findings.find(result.details(), type).orElseThrow();
  }
}
