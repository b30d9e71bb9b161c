package dev.turnpike.bench.costly;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * NLopt's and SciPy's local solvers, restarted from uniform points. They run in Python, and ask
 * this process for each value, so that all sides solve the same function.
 */
public final class Peers {
  private Peers() {}

  /** Those that can take the problem. */
  public static List<String> of(TestProblem problem) {
    return problem.constraints().apply(problem.lower()).length == 0
        ? List.of("BOBYQA", "COBYLA", "L-BFGS-B")
        : List.of("COBYLA", "SLSQP");
  }

  /** The evaluations until the problem is solved; infinite if that takes more than {@code most}. */
  public static double solvedAt(TestProblem problem, String solver, long seed, int most)
      throws IOException {
    Process peer =
        new ProcessBuilder(
                "/usr/bin/python3", "bench/peers/local_solvers.py", solver, Long.toString(seed))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader asked = peer.inputReader(UTF_8);
        Writer told = peer.outputWriter(UTF_8)) {
      told.write(line(DoubleStream.of(problem.lower())) + line(DoubleStream.of(problem.upper())));
      for (int count = 1; count <= most; count++) {
        told.flush();
        double[] x =
            Stream.of(requireNonNull(asked.readLine(), "the peer ended").split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        if (problem.isSolvedAt(x)) {
          return count;
        }
        told.write(
            line(
                DoubleStream.concat(
                    DoubleStream.of(problem.objective(x)),
                    DoubleStream.of(problem.constraints().apply(x)))));
      }
      told.flush();
      return Double.POSITIVE_INFINITY;
    } finally {
      peer.destroy();
    }
  }

  private static String line(DoubleStream numbers) {
    return numbers.mapToObj(Double::toString).collect(Collectors.joining(" ", "", "\n"));
  }
}
