package dev.turnpike.bench;

import dev.turnpike.cli.input.JobFile;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** Each growth example in a warm process, with its compiling and its diagnostics. */
final class ExamplesBench {
  private ExamplesBench() {}

  static void run() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("examples/growth"))) {
      List<Path> examples = files.sorted().toList();
      List<Job> jobs = examples.stream().map(JobFile::read).toList();
      double[] seconds =
          Measure.inTurns(
              2, 3, jobs.stream().map(ExamplesBench::timing).toArray(DoubleSupplier[]::new));
      for (int i = 0; i < seconds.length; i++) {
        Rows.row(
            examples.get(i).getFileName().toString(),
            Rows.time(seconds[i]),
            "",
            "",
            "about a second");
      }
    }
  }

  private static DoubleSupplier timing(Job job) {
    return () ->
        Measure.seconds(
            () -> Measure.require(Measure.solve(job, 2).status() == Status.SUCCEEDED, "success"));
  }
}
