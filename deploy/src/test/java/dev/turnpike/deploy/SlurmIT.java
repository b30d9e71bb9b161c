package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@NeedsServices
@Timeout(300)
class SlurmIT {
  private static final Path SCRIPTS = Shell.ROOT.resolve("deploy/slurm");

  @TempDir Path folder;

  @Test
  void anAllocationSolvesAJobOnTheCpusThatItWasGranted() {
    try (Shell shell = new Shell(folder)) {
      Path turnpike = shell.unpackRelease();
      shell.environment.put("TURNPIKE", turnpike.toString());
      Shell.Running batch =
          shell.start(
              "sbatch",
              "--wait",
              "--parsable",
              "--cpus-per-task=1",
              "--output=log",
              SCRIPTS.resolve("solve.sbatch"),
              "dice-1994",
              "--seed=2");
      batch.process().onExit().join();
      assertThat(folder.resolve("log")).content().contains("joined, with 1 threads", Shell.OPTIMUM);
      assertThat(folder.resolve("turnpike-" + batch.output().strip() + "/result.json"))
          .content()
          .contains(Shell.OPTIMUM);
    }
  }

  @Test
  void aWorkerJoinsAStandingMasterAndDrainsWhenItsJobIsCancelled() {
    try (Shell shell = new Shell(folder)) {
      Path turnpike = shell.unpackRelease();
      Shell.Running master = shell.startMaster(turnpike);
      shell.environment.put("TURNPIKE", turnpike.toString());
      String id =
          shell
              .run(
                  "sbatch",
                  "--parsable",
                  "--cpus-per-task=2",
                  SCRIPTS.resolve("workers.sbatch"),
                  shell.environment.get("TURNPIKE_MASTER"))
              .strip();
      try {
        master.awaitLog("/" + id + " joined, with 2 threads");
        assertThat(shell.run(turnpike, "submit", "dice-1994", "--wait")).contains(Shell.OPTIMUM);
      } finally {
        shell.run("scancel", id);
      }
      assertThat(master.awaitLog("/" + id + " (left|was lost)")).isEqualTo("left");
    }
  }
}
