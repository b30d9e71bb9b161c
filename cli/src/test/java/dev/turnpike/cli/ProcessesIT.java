package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.turnpike.cli.Processes.Running;
import dev.turnpike.cli.remote.MasterClient;
import dev.turnpike.v1.ListJobsRequest;
import dev.turnpike.v1.ListWorkersRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Masters, workers and commands as real processes, some of which are killed. */
@Timeout(240)
class ProcessesIT {
  private static final List<String> SIMULATION =
      List.of("sim.model", "--method=de", "--option=population=20", "--evaluations=300", "--json");

  @TempDir Path home;
  private Processes processes;
  private int port;
  private String address;
  private MasterClient client;

  @BeforeEach
  void prepare() throws IOException {
    processes = new Processes(home);
    port = Processes.freePort();
    address = "127.0.0.1:" + port;
    client = processes.client(address);
    Files.writeString(home.resolve("sim.model"), Simulator.MODEL);
  }

  @AfterEach
  void end() {
    client.close();
    processes.close();
  }

  private Running master(Object... flags) throws IOException {
    Running master = processes.start("master", "--port", port, "--http-port=0", List.of(flags));
    master.awaitLog("metrics are at");
    return master;
  }

  private Running worker(String... traits) throws IOException {
    return processes.start(
        "worker",
        "--master",
        address,
        "--threads=1",
        "--program",
        "simulator=" + Simulator.command(traits));
  }

  private Running submit(List<String> job) throws IOException {
    return processes.start("submit", "--master", address, "--wait", job);
  }

  private void awaitWorkers(int count) {
    Await.until(
        count + " workers have joined",
        () ->
            client
                    .call(stub -> stub.listWorkers(ListWorkersRequest.getDefaultInstance()))
                    .getWorkersCount()
                == count);
  }

  private void awaitEvaluations(long count) {
    Await.until(
        count + " evaluations are done",
        () ->
            client
                .call(stub -> stub.listJobs(ListJobsRequest.getDefaultInstance()))
                .getJobsList()
                .stream()
                .anyMatch(job -> job.getEvaluations() >= count));
  }

  private String undisturbed() {
    return Outcome.of(
            "run",
            home.resolve("sim.model"),
            SIMULATION.subList(1, SIMULATION.size()),
            "--program",
            "simulator=" + Simulator.command("noisy"))
        .bits();
  }

  @Test
  void oneAndThreeWorkersGiveTheLocalBitsAndTheTokenIsFoundByItself() throws Exception {
    worker().awaitLog("waiting for the master");
    master();
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(home.resolve(".turnpike/token"))))
        .isEqualTo("rw-------");
    List<String> job = List.of("dice-1994", "--json", "--placement=trials");
    String local = processes.start("run", job).finish().bits();
    assertThat(submit(job).finish().bits()).isEqualTo(local);
    worker();
    Running observed =
        processes.start("worker", "--master", address, "--threads=1", "--http-port=0");
    awaitWorkers(3);
    assertThat(submit(job).finish().bits()).isEqualTo(local);

    int http = Integer.parseInt(observed.awaitLog("127.0.0.1:(\\d+)/metrics"));
    assertThat(
            Cluster.metric(
                Cluster.get(http, "/metrics").body(), "turnpike_worker_evaluation_seconds_count"))
        .isPositive();
    assertThat(Cluster.get(http, "/readyz").statusCode()).isEqualTo(200);
    assertThat(processes.start("jobs", "--master", address).finish().out())
        .containsPattern("2 +dice-1994 +auto +succeeded +26403.98876");
    assertThat(
            processes
                .start("workers", "--master", address, "--json")
                .finish()
                .json()
                .getAsJsonArray("workers"))
        .hasSize(3);
    assertThat(
            processes.start("status", "1", "--master", address, "--json").finish().text("status"))
        .isEqualTo("succeeded");
    assertThat(
            processes
                .start("result", "1", "--master", address, "--json", "--out=o")
                .finish()
                .bits())
        .isEqualTo(local);
    assertThat(home.resolve("o/model.model")).exists();
    assertThat(processes.start("cancel", "7", "--master", address).finish().status()).isEqualTo(2);
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void killingPausingAndDrainingWorkersLeavesTheResultAsItWas() throws Exception {
    Running master = master("--lease=1");
    List<Running> workers =
        List.of(
            worker("noisy", "millis=30"),
            worker("noisy", "millis=30"),
            worker("noisy", "millis=30"));
    awaitWorkers(3);
    Running job = submit(SIMULATION);
    awaitEvaluations(30);
    workers.get(0).kill();
    master.awaitLog("was lost");
    awaitEvaluations(60);
    workers.get(1).signal("STOP");
    workers.get(2).signal("TERM");
    assertThat(workers.get(2).finish().status()).isZero();
    job.awaitLog("waiting for a worker");
    workers.get(1).signal("CONT");
    assertThat(job.finish().bits()).isEqualTo(undisturbed());
  }

  @Test
  void killingTheMasterInGenerationsThreeAndSevenRepeatsNoEvaluation() throws Exception {
    Path calls = home.resolve("calls");
    Running master = master();
    processes.start(
        "worker",
        "--master",
        address,
        "--threads=4",
        "--program",
        "simulator=" + Simulator.command("noisy", "millis=40", "log=" + calls));
    Running job = submit(SIMULATION);
    for (int generation : new int[] {3, 7}) {
      awaitEvaluations(20L * generation + 5);
      master.kill();
      master = master();
    }
    assertThat(job.finish().bits()).isEqualTo(undisturbed());
    assertThat(Files.readAllLines(calls)).doesNotHaveDuplicates().hasSize(300);
    Outcome second = processes.start("master", "--port=0").finish();
    assertThat(second.status()).isEqualTo(2);
    assertThat(second.err()).contains("another master");
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void aPointThatKillsEveryWorkerFailsAfterThreeOfThem() throws Exception {
    Files.writeString(
        home.resolve("sim.model"),
        Simulator.MODEL.replace("a in [0, 1]", "a in [0, 1] guess 0.125"));
    master();
    List<Running> workers =
        List.of(worker("fatal"), worker("fatal"), worker("fatal"), worker("fatal"));
    Outcome job = submit(SIMULATION).finish();
    assertThat(job.number("failures")).isEqualTo(1);
    assertThat(job.json().get("warnings").toString()).contains("3 workers were lost");
    assertThat(workers).filteredOn(worker -> worker.process().isAlive()).hasSize(1);
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void aMillionEvaluationsFitASmallHeapAcrossAKillAndATornRecord() throws Exception {
    Files.writeString(
        home.resolve("cheap.model"),
        "periods 20\ncontrol u in [-5, 5]\nminimize sum(u^2 + 10 * abs(u - floor(u + 0.5)))");
    List<String> job =
        List.of(
            "cheap.model",
            "--method=de",
            "--option=variant=rand1bin",
            "--option=population=500",
            "--evaluations=1e6",
            "--placement=trials",
            "--json");
    Running master = processes.startIn("48m", "master", "--port", port, "--http-port=0");
    worker();
    Running waiting = submit(job);
    awaitEvaluations(500_000);
    master.kill();
    Path log = home.resolve(".turnpike/data/turnpike.db-wal");
    Files.write(log, Arrays.copyOf(Files.readAllBytes(log), (int) Files.size(log) - 2000));
    processes
        .startIn("48m", "master", "--port", port, "--http-port=0")
        .awaitLog("is incomplete, and is dropped");
    assertThat(waiting.finish().bits())
        .isEqualTo(
            Outcome.of("run", home.resolve("cheap.model"), job.subList(1, job.size())).bits());
  }

  /**
   * Ctrl-C takes the same path, but a test's child processes may be started with SIGINT ignored.
   */
  @Test
  void aSignalPrintsTheBestSoFarAfterPlainProgressLines() throws Exception {
    Running run =
        processes.start("run", "dice-1994", "--method=de", "--option=variant=de2", "--json");
    run.awaitLog("evaluations  best \\d+");
    run.signal("TERM");
    Outcome outcome = run.finish();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.text("status")).isEqualTo("cancelled");
    assertThat(outcome.json().getAsJsonObject("decisions").getAsJsonArray("mu")).hasSize(47);
    assertThat(outcome.err()).doesNotContain("\r", "\033");
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void autoKeepsItsBitsWhenAWorkerAndTheMasterAreKilled() throws Exception {
    List<String> job = List.of("sim.model", "--evaluations=120", "--json");
    Running master = master();
    Running doomed = worker("constrained", "millis=30", "jitter");
    worker("constrained", "millis=30", "jitter");
    awaitWorkers(2);
    Running waiting = processes.start("submit", "--master", address, "--out=remote", job);
    awaitEvaluations(15);
    doomed.kill();
    awaitEvaluations(30);
    master.kill();
    master();
    Outcome local =
        processes
            .start("run", job, "--program", "simulator=" + Simulator.command("constrained"))
            .finish();
    assertThat(waiting.finish().bits()).isEqualTo(local.bits());
    assertThat(Files.readAllLines(home.resolve("remote/evaluations.csv")).size())
        .isBetween(1 + (int) local.number("evaluations"), 3 + (int) local.number("evaluations"));
  }

  @Test
  void aLocalRunThatIsKilledRepeatsNoFinishedEvaluation() throws Exception {
    Files.writeString(
        home.resolve("sim.sh"),
        """
     echo "$3" >> "%s"; sleep 0.03
     awk -v a="$1" -v b="$2" 'BEGIN { if (a > 0.8) exit 1; printf "%%.17g", (a - 0.3)^4 + (b - 0.6)^2 }'
     """
            .formatted(home.resolve("calls")));
    List<String> run =
        List.of(
            "run",
            "sim.model",
            "--json",
            "--out=out",
            "--evaluations=80",
            "--program",
            "simulator=sh sim.sh {x.a} {x.b} {seed}");
    Path table = home.resolve("out/evaluations.csv");
    Running killed = processes.start(run);
    Await.until(
        "some points are done", () -> Files.exists(table) && Files.readAllLines(table).size() > 25);
    killed.kill();
    List<String> finished =
        Files.readAllLines(table).stream().skip(1).map(line -> line.split(",", -1)[3]).toList();
    Files.writeString(table, "0,0,79,1,0.", StandardOpenOption.APPEND);

    Outcome resumed = processes.start(run).finish();
    assertThat(resumed.err()).contains("took " + finished.size() + " outcomes");
    assertThat(Files.readAllLines(home.resolve("calls"))).containsOnlyOnceElementsOf(finished);
    Outcome afresh = processes.start(run).finish();
    assertThat(afresh.err()).doesNotContain("Resuming");
    assertThat(resumed.bits()).isEqualTo(afresh.bits());
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void anAdminAddsAUserWhoSubmitsReadsAndDeletes() throws Exception {
    master();
    worker();
    String token =
        processes
            .start("token", "add", "ann", "--role", "user", "--master", address)
            .finish()
            .out()
            .strip();
    assertThat(processes.start("token", "list", "--master", address).finish().out())
        .containsPattern("ann +user")
        .doesNotContain(token);
    Path own = home.resolve(".turnpike/token");
    String admin = Files.readString(own);
    Files.writeString(own, token);
    Outcome denied = processes.start("token", "remove", "ann", "--master", address).finish();
    assertThat(denied.status()).isEqualTo(2);
    assertThat(denied.err()).contains("needs the role admin");
    Files.writeString(
        home.resolve("sweep.yaml"),
        "model: dice-1994\nsweep: {theta3: "
            + IntStream.range(0, 2000).mapToObj(k -> k * 1e-5).toList()
            + "}");
    assertThat(
            processes
                .start("submit", "sweep.yaml", "--priority=-2", "--json", "--master", address)
                .finish()
                .number("priority"))
        .isEqualTo(-2);
    Await.until(
        "a run is done",
        () ->
            client
                .call(stub -> stub.getJob(MasterClient.request("1")))
                .getMessage()
                .matches("[1-9]\\d* of .*"));
    Outcome early =
        processes.start("result", "1", "--json", "--out=early", "--master", address).finish();
    assertThat(early.status()).isEqualTo(1);
    assertThat(early.text("status")).isEqualTo("running");
    assertThat(early.json().getAsJsonArray("runs")).isNotEmpty();
    assertThat(home.resolve("early/sweep.csv")).exists();
    processes.start("cancel", "1", "--master", address).finish();
    Files.writeString(own, admin);
    assertThat(processes.start("delete", "--older-than=30d", "--master", address).finish().out())
        .contains("No job");
    assertThat(processes.start("delete", "1", "--master", address).finish().out())
        .contains("Deleted job 1");
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void aHostMayHaveAnUnderscoreOrAppearLateAndAMasterLeavesNoLitter() throws Exception {
    Path hosts = Files.writeString(home.resolve("hosts"), "127.0.0.1 localhost\n");
    Path temporary = Files.createDirectory(home.resolve("tmp"));
    processes.javaOptions.addAll(
        List.of("-Djdk.net.hosts.file=" + hosts, "-Djava.io.tmpdir=" + temporary));
    Running master = master();
    assertThat(processes.start("jobs", "--master=stack_master:" + port).finish().err())
        .contains("stack_master")
        .doesNotContain("\tat ");
    Running worker = processes.start("worker", "--master=stack_master:" + port, "--name=late");
    worker.awaitLog("waiting for the master");
    Files.writeString(hosts, "127.0.0.1 stack_master\n", StandardOpenOption.APPEND);
    worker.awaitLog("is connected");
    assertThat(processes.start("workers", "--master=stack_master:" + port).finish().out())
        .contains("late");
    master.signal("TERM");
    master.finish();
    assertThat(temporary).isDirectoryNotContaining("glob:**sqlite*");
  }
}
