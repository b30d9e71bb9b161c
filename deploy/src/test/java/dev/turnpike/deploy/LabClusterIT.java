package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A master and three workers on hosts of their own, under TLS, on a slow and lossy network. */
@NeedsServices
@Timeout(600)
class LabClusterIT {
  private static final int DELAY_MILLIS = 20;

  /** Longer than a lease, and than a worker waits for its pings. */
  private static final int OUTAGE_SECONDS = 25;

  private static final List<List<String>> JOBS =
      List.of(
          List.of(
              "dice-1994",
              "--method=de",
              "--option=variant=rand1bin",
              "--option=population=50",
              "--evaluations=50000",
              "--placement=trials"),
          List.of(
              "lucas", "--method=equilibrium", "--option=generations=700", "--placement=trials"),
          List.of("sim.model", "--method=de", "--option=population=6", "--evaluations=72"));

  @TempDir Path folder;
  private Shell shell;
  private Path turnpike;
  private Hosts hosts;

  @Test
  void threeJobsKeepTheirBitsThroughAPartitionAPauseARestartAndADeath() throws Exception {
    try (Shell commands = new Shell(folder);
        Hosts network = new Hosts(commands, "master", "w1", "w2", "w3")) {
      shell = commands;
      hosts = network;
      prepare();
      Shell.Running master = startMaster();
      Prometheus prometheus = startPrometheus();
      String token = client("token", "add", "nodes", "--role=worker").strip();
      List<Shell.Running> workers =
          Stream.of("w1", "w2", "w3")
              .map(
                  host ->
                      shell.start(
                          hosts.on(host),
                          "env",
                          "TURNPIKE_TOKEN=" + token,
                          turnpike,
                          "worker",
                          "--tls-ca=cert.pem",
                          "--threads=3",
                          "--name=" + host,
                          program(host, 3)))
              .toList();
      workers.forEach(worker -> worker.awaitLog("is connected"));
      JOBS.forEach(job -> client("submit", job));

      duringEveryJob(
          () -> {
            hosts.cutOff("w1");
            sleep(OUTAGE_SECONDS);
            hosts.reconnectAll();
          });
      awaitConnections(workers.get(0), 2);
      duringEveryJob(
          () -> {
            shell.run("kill", "-STOP", master.process().pid());
            sleep(OUTAGE_SECONDS);
            shell.run("kill", "-CONT", master.process().pid());
          });
      awaitConnections(workers.get(1), 2);
      duringEveryJob(() -> master.process().destroyForcibly().onExit().join());
      startMaster();
      awaitConnections(workers.get(2), 3);
      duringEveryJob(() -> hosts.switchOff("w3"));

      for (int job = 0; job < JOBS.size(); job++) {
        assertThat(Shell.bits(client("result", job + 1, "--wait", "--json")))
            .isEqualTo(
                Shell.bits(
                    shell.run(turnpike, "run", JOBS.get(job), "--json", program("local", 0))));
      }
      assertOnlyTheDeadHostsPointsRanTwice();
      assertThat(hosts.packetsLost("master")).isPositive();
      assertTheDelayShows(prometheus);
      assertThat(
              shell.run(
                  "curl",
                  "-sSL",
                  "--noproxy",
                  "*",
                  "--cacert",
                  "cert.pem",
                  "http://" + hosts.address("master") + ":7471/"))
          .contains("<title>Turnpike");
      assertThat(
              shell.run(
                  "curl",
                  "-sS",
                  "--noproxy",
                  "*",
                  "-H",
                  "Authorization: Bearer " + shell.environment.get("TURNPIKE_TOKEN"),
                  "http://" + hosts.address("master") + ":7471/api/jobs"))
          .contains("uses TLS");
    }
  }

  private void prepare() throws IOException {
    turnpike = shell.unpackRelease();
    hosts.impair("master", DELAY_MILLIS, 1);
    shell.environment.put("TURNPIKE_MASTER", hosts.address("master"));
    shell.run(
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-keyout",
        "key.pem",
        "-out",
        "cert.pem",
        "-subj",
        "/CN=master",
        "-addext",
        "subjectAltName=IP:" + hosts.address("master"));
    SlowProgram.write(folder);
  }

  private String program(String host, int seconds) {
    return "--program=" + SlowProgram.offer(folder, host, seconds);
  }

  private Shell.Running startMaster() {
    Shell.Running master =
        shell.start(
            hosts.on("master"),
            turnpike,
            "master",
            "--host=" + hosts.address("master"),
            "--lease=10",
            "--tls-cert=cert.pem",
            "--tls-key=key.pem");
    master.awaitLog("the page is at https");
    return master;
  }

  private Prometheus startPrometheus() throws IOException {
    Files.writeString(
        folder.resolve("p.yml"),
        "global: {scrape_interval: 2s}\nscrape_configs: [{job_name: master, static_configs: [{targets: ['%s:7471']}]}]"
            .formatted(hosts.address("master")));
    shell.start(
        "prometheus",
        "--config.file=p.yml",
        "--storage.tsdb.path=tsdb",
        "--web.listen-address=127.0.0.1:19090");
    return new Prometheus(19_090);
  }

  private String client(Object... command) {
    return shell.run(turnpike, List.of(command), "--tls-ca=cert.pem");
  }

  /** Brings about a fault once every job has made progress, and none has ended. */
  private void duringEveryJob(Runnable fault) {
    List<Long> before = evaluations();
    Shell.await(
        "every job moves",
        () -> {
          List<Long> now = evaluations();
          return IntStream.range(0, now.size()).allMatch(job -> now.get(job) > before.get(job));
        });
    fault.run();
  }

  private List<Long> evaluations() {
    String list =
        shell.run(
            "curl",
            "-sS",
            "--noproxy",
            "*",
            "--cacert",
            "cert.pem",
            "-H",
            "Authorization: Bearer " + shell.environment.get("TURNPIKE_TOKEN"),
            "https://" + hosts.address("master") + ":7472/api/jobs");
    List<JsonObject> jobs =
        Shell.json(list).getAsJsonArray("jobs").asList().stream()
            .map(job -> job.getAsJsonObject())
            .toList();
    assertThat(jobs).hasSize(JOBS.size()).allMatch(job -> !job.has("endTime"));
    return jobs.stream().map(job -> job.get("evaluations").getAsLong()).toList();
  }

  private static void awaitConnections(Shell.Running worker, int count) {
    Shell.await(
        "the worker has dialled again",
        () -> worker.log().split("is connected", -1).length > count);
  }

  private void assertOnlyTheDeadHostsPointsRanTwice() {
    Map<String, List<String>> hostsByPoint = SlowProgram.hostsByPoint(folder);
    assertThat(hostsByPoint).hasSize(72);
    assertThat(hostsByPoint.values())
        .filteredOn(ran -> ran.stream().filter(host -> !host.equals("local")).count() > 1)
        .hasSizeLessThanOrEqualTo(3)
        .allMatch(ran -> ran.get(0).equals("w3") && ran.size() == 3);
  }

  /** No round trip beats the wire, though most evaluations take microseconds. */
  private static void assertTheDelayShows(Prometheus prometheus) {
    prometheus.await("turnpike_round_trip_seconds_count > 100");
    assertThat(prometheus.query("histogram_quantile(0.5, turnpike_round_trip_seconds_bucket)"))
        .singleElement()
        .matches(median -> median > 1.5e-3 * DELAY_MILLIS && median < 0.2);
    assertThat(prometheus.query("histogram_quantile(0.5, turnpike_evaluation_seconds_bucket)"))
        .singleElement()
        .matches(median -> median < 0.005);
  }

  private static void sleep(int seconds) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    Shell.await("the outage is over", () -> System.nanoTime() > end);
  }
}
