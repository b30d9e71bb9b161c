package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real compose file, but for Grafana, and the demo that the docs give for it. */
@NeedsServices
@Timeout(600)
class ComposeIT {
  private static final List<String> COMPOSE =
      List.of(
          "docker-compose",
          "-p",
          "turnpike-test",
          "-f",
          Shell.ROOT.resolve("docker-compose.yml").toString());
  private static final Prometheus PROMETHEUS = new Prometheus(9090);

  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void up() {
    shell = new Shell(folder);
    shell.run(COMPOSE, "up", "-d", "--scale", "worker=3", "master", "worker", "prometheus");
    PROMETHEUS.await(
        "count(up{job=\"turnpike-worker\"} == 1) == 3 and on () turnpike_workers == 3");
    List<String> demo =
        Shell.read(Shell.ROOT.resolve("docs/deployment.md"))
            .lines()
            .filter(
                line ->
                    line.startsWith("docker compose exec master")
                        && line.contains("--placement trials"))
            .toList();
    assertThat(demo).hasSize(2);
    for (String line : demo) {
      assertThat(inMaster(List.of(line.substring(line.indexOf("turnpike")).split(" "))))
          .contains("succeeded");
    }
  }

  @AfterAll
  static void down() {
    try {
      shell.run(COMPOSE, "down", "--volumes", "--timeout=2");
    } finally {
      shell.close();
    }
  }

  private static String inMaster(Object... command) {
    return shell.run(
        COMPOSE,
        "exec",
        "-T",
        "master",
        Stream.of(command)
            .flatMap(each -> each instanceof List<?> list ? list.stream() : Stream.of(each))
            .toList());
  }

  @Test
  void theLatencyHistogramsFillAndEveryQueryNamesMetricsThatExist() {
    inMaster("turnpike", "submit", "regulator", "--wait", "--placement=trials");
    for (String histogram : List.of("evaluation", "queue_wait", "round_trip", "generation")) {
      PROMETHEUS.await("turnpike_" + histogram + "_seconds_count > 0");
    }
    PROMETHEUS.await("count(turnpike_worker_evaluation_seconds_count > 0) == 3");

    String files =
        Shell.read(Shell.ROOT.resolve("deploy/grafana/dashboards/turnpike.json"))
            + Shell.read(Shell.ROOT.resolve("deploy/prometheus/alerts.yml"));
    List<String> queries =
        Pattern.compile("(?m)expr\"?: (.*?),?$")
            .matcher(files)
            .results()
            .map(found -> found.group(1))
            .map(text -> text.startsWith("\"") ? JsonParser.parseString(text).getAsString() : text)
            .toList();
    assertThat(queries).hasSizeGreaterThan(10);
    for (String query : queries) {
      PROMETHEUS.query(query);
      Pattern.compile("(turnpike|jvm)_\\w+(\\{.*?})?")
          .matcher(query)
          .results()
          .forEach(
              series ->
                  assertThat(PROMETHEUS.query(series.group())).as(series.group()).isNotEmpty());
    }
  }

  @Test
  void promtoolAcceptsTheMetricsTheConfigurationAndTheRuleTests() throws IOException {
    String worker = shell.run(COMPOSE, "ps", "-q", "worker").lines().findFirst().orElseThrow();
    String address =
        shell
            .run(
                "docker",
                "inspect",
                "-f",
                "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}",
                worker)
            .strip();
    for (String host : List.of("127.0.0.1", address)) {
      Path scrape =
          Files.writeString(folder.resolve("scrape.txt"), Prometheus.get(host + ":7471/metrics"));
      assertThat(scrape).content().contains("evaluation_seconds_bucket");
      shell.run("sh", "-c", "promtool check metrics < scrape.txt");
    }
    shell.run(
        "promtool", "check", "config", Shell.ROOT.resolve("deploy/prometheus/prometheus.yml"));
    shell.run("promtool", "test", "rules", Shell.ROOT.resolve("deploy/prometheus/alerts-test.yml"));
  }

  @Test
  void containersAreHealthyAndNotRootAndPortsAreOnLoopback() {
    List<String> containers = shell.run(COMPOSE, "ps", "-q").lines().toList();
    Shell.await(
        "all are healthy",
        () ->
            shell
                .run("docker", "inspect", "-f", "{{.State.Health.Status}}", containers)
                .lines()
                .allMatch("healthy"::equals));
    assertThat(shell.run("docker", "inspect", "-f", "{{.Config.User}}", containers).lines())
        .hasSize(5)
        .allMatch(user -> user.matches("[1-9]\\d+:\\d+"));
    assertThat(shell.run("docker", "ps", "--format", "{{.Ports}}"))
        .contains("127.0.0.1:7470")
        .doesNotContain("0.0.0.0");
  }

  @Test
  void aRestartedMasterHasItsJobsAndGetsItsWorkersBack() {
    String before = inMaster("turnpike", "result", "1", "--json");
    shell.run(COMPOSE, "restart", "master");
    Shell.await(
        "the master is ready", () -> Prometheus.get("127.0.0.1:7471/readyz").equals("ready\n"));
    assertThat(inMaster("turnpike", "result", "1", "--json")).isEqualTo(before);
    assertThat(inMaster("turnpike", "submit", "dice-1994", "--wait")).contains(Shell.OPTIMUM);
  }
}
