package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@NeedsServices
@Timeout(300)
class ClientsIT {
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path folder;

  @Test
  void theExamplesInPythonAndJavaSolveTheirJobs() {
    try (Shell shell = new Shell(folder)) {
      Path turnpike = shell.unpackRelease();
      Path release = turnpike.getParent().getParent();
      Path external = release.resolve("examples/external");
      shell.startMaster(turnpike);
      shell.start(
          turnpike,
          "worker",
          "--program=simulator=" + PYTHON + " " + external.resolve("simulator.py"));

      shell.run(
          "sh",
          "-c",
          "protoc -I \"$0\" --python_out=. --grpc_python_out=. --plugin=protoc-gen-grpc_python=$(command -v grpc_python_plugin) \"$0\"/turnpike/v1/*.proto",
          release.resolve("proto"));
      shell.environment.put("PYTHONPATH", folder.toString());
      Path client = release.resolve("examples/python/client.py");
      assertThat(shell.run(PYTHON, client)).startsWith("succeeded " + Shell.OPTIMUM);
      assertThat(
              Double.parseDouble(
                  shell
                      .run(PYTHON, client, external.resolve("simulator.model"))
                      .replace("succeeded", "")))
          .isLessThan(1e-6);

      for (String example : List.of("Client", "Library")) {
        Path source =
            release.resolve(
                "examples/java/src/main/java/dev/turnpike/examples/" + example + ".java");
        assertThat(
                shell.run(
                    Path.of(System.getProperty("java.home"), "bin/java"),
                    "-cp",
                    release.resolve("lib") + "/*",
                    source))
            .contains(Shell.OPTIMUM);
      }
    }
  }
}
