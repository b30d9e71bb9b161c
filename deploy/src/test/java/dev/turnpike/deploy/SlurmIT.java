package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both scripts, on the two nodes that {@code with-services} starts. */
@NeedsServices
@Timeout(300)
class SlurmIT {
  private static final Path SOLVE = Shell.ROOT.resolve("deploy/slurm/solve.sbatch");
  private static final Path WORKERS = Shell.ROOT.resolve("deploy/slurm/workers.sbatch");
  private static final String LOGIN_NODE = "10.47.0.1";
  private static final List<String> SIMULATION =
      List.of("sim.model", "--method=de", "--option=population=8", "--evaluations=400");

  @TempDir Path folder;
  private Shell shell;
  private Path turnpike;
  private final List<String> submitted = new ArrayList<>();

  @BeforeEach
  void unpack() throws IOException {
    shell = new Shell(folder);
    turnpike = shell.unpackRelease();
    shell.environment.put("TURNPIKE", turnpike.toString());
    SlowProgram.write(folder);
  }

  @AfterEach
  void cancel() {
    submitted.forEach(id -> shell.start("scancel", id).exitStatus());
    submitted.forEach(this::awaitEnd);
    shell.close();
  }

  private String sbatch(Object... arguments) {
    submitted.add(shell.run("sbatch", "--parsable", "--output=log-%j", List.of(arguments)).strip());
    return submitted.get(submitted.size() - 1);
  }

  /** Returns how Slurm says that it ended. */
  private String awaitEnd(String id) {
    Shell.await(
        "job " + id + " ends",
        () -> shell.run("squeue", "-h", "-o", "%i").lines().noneMatch(id::equals));
    return shell.run("scontrol", "-o", "show", "job", id);
  }

  private String log(String id) {
    return Shell.read(folder.resolve("log-" + id));
  }

  private String result(String id) {
    assertThat(folder.resolve("turnpike-" + id + "/result.json")).as(() -> log(id)).exists();
    return Shell.read(folder.resolve("turnpike-" + id + "/result.json"));
  }

  @Test
  void anAllocationSolvesAJobWithTheCpusAndMemoryThatItWasGranted() {
    shell.environment.put("TURNPIKE_JAVA_OPTS", "-Xlog:gc+init:file=" + folder + "/heap-%p");
    String id = sbatch("--cpus-per-task=1", "--mem=2000", SOLVE, "dice-1994", "--seed=2");
    assertThat(awaitEnd(id)).as(log(id)).contains("JobState=COMPLETED");
    assertThat(log(id)).contains("joined, with 1 threads", Shell.OPTIMUM);
    assertThat(result(id)).contains(Shell.OPTIMUM);
    assertThat(shell.run("sh", "-c", "grep -ho 'Heap Max Capacity.*' heap-* | sort -u").lines())
        .containsExactly("Heap Max Capacity: 1000M", "Heap Max Capacity: 500M");
  }

  @Test
  void atItsTimeLimitAJobOnTwoNodesLeavesItsBestAndTheNextCarriesOn() throws IOException {
    shell.environment.put("TURNPIKE_PROGRAM", SlowProgram.offer(folder, "slurm", 1));
    String first = sbatch("--nodes=2", "--cpus-per-task=2", "--time=10", SOLVE, SIMULATION);
    Shell.await("some points are done", () -> SlowProgram.hostsByPoint(folder).size() > 16);
    shell.run("scontrol", "update", "JobId=" + first, "TimeLimit=1");
    awaitEnd(first);
    assertThat(log(first))
        .contains("worker n1 joined", "worker n2 joined", "the time is nearly up");
    JsonObject early = Shell.json(result(first));
    assertThat(early.get("status").getAsString()).isEqualTo("running");
    assertThat(early.get("evaluations").getAsInt()).isBetween(8, 399);
    assertThat(early.getAsJsonObject("decisions").keySet()).containsExactly("a", "b");

    Files.createFile(folder.resolve("hurry"));
    String second = sbatch("--nodes=2", "--cpus-per-task=2", SOLVE, SIMULATION);
    assertThat(awaitEnd(second)).as(log(second)).contains("JobState=COMPLETED");
    assertThat(log(second)).contains("resumes after");
    assertThat(SlowProgram.hostsByPoint(folder).values())
        .as("those that were cut off")
        .filteredOn(ran -> ran.size() > 1)
        .hasSizeLessThanOrEqualTo(4);
    assertThat(Shell.bits(result(second)))
        .isEqualTo(
            Shell.bits(
                shell.run(
                    turnpike,
                    "run",
                    SIMULATION,
                    "--json",
                    "--program",
                    SlowProgram.offer(folder, "local", 0))));
    assertThat(folder).isDirectoryNotContaining("glob:**/turnpike-state-*");
  }

  @Test
  void workersThatCannotStartEndTheJob() {
    shell.environment.put("TURNPIKE_PROGRAM", "no name");
    String id = sbatch(SOLVE, SIMULATION);
    assertThat(awaitEnd(id)).contains("JobState=FAILED");
    assertThat(log(id)).contains("srun has ended");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWorkerDrainsWhenItIsPreemptedOrCancelled(boolean preempted) {
    Shell.Running master = shell.start(turnpike, "master", "--host=" + LOGIN_NODE, "--port=0");
    String address = master.awaitLog("listening on (\\S+),");
    String id =
        sbatch(
            "--partition=scavenger",
            "--nodelist=n2",
            "--cpus-per-task=2",
            WORKERS,
            address,
            "--program",
            SlowProgram.offer(folder, "slurm", 5));
    master.awaitLog("n2/" + id + " joined, with 2 threads");
    shell.run(turnpike, "submit", "--master", address, SIMULATION);
    Shell.await("both threads are busy", () -> SlowProgram.hostsByPoint(folder).size() >= 2);
    if (preempted) {
      sbatch("--nodelist=n2", "--exclusive", "--wrap=true");
    } else {
      shell.run("scancel", id);
    }
    assertThat(master.awaitLog("/" + id + " (left|was lost)")).isEqualTo("left");
    awaitEnd(id);
    assertThat(log(id)).contains("is draining 2 tasks");
    JsonObject job = Shell.json(shell.run(turnpike, "status", "1", "--master", address, "--json"));
    assertThat(job.get("evaluations").getAsInt())
        .isEqualTo(SlowProgram.hostsByPoint(folder).size());
    assertThat(job.get("failures").getAsInt()).isZero();
  }
}
