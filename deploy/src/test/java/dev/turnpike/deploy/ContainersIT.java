package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;

@NeedsServices
@Timeout(600)
class ContainersIT {
  private static final String IMAGE = "turnpike-test/turnpike";
  private static final List<String> JOB =
      List.of(
          "dice-1994",
          "--method=de",
          "--option=variant=de2",
          "--option=population=2000",
          "--evaluations=1.5e6",
          "--placement=trials",
          "--json");

  @TempDir Path folder;

  @Test
  void oneWorkerKilledAndOneCutOffLeaveTheLocalResult() {
    try (Shell shell = new Shell(folder);
        Network network = Network.newNetwork();
        GenericContainer<?> master =
            container(
                shell,
                network,
                "master is listening",
                "master",
                "--host=0.0.0.0",
                "--data=/data",
                "--lease=2");
        GenericContainer<?> killed = worker(shell, network);
        GenericContainer<?> cutOff = worker(shell, network)) {
      shell.run(
          "docker",
          "build",
          "-t",
          IMAGE,
          "--build-arg",
          "BUILDER_IMAGE",
          "--build-arg",
          "RUNTIME_IMAGE",
          Shell.ROOT);
      Path turnpike = shell.unpackRelease();
      master.withNetworkAliases("master").withExposedPorts(7470, 7471).start();
      Stream.of(killed, cutOff).parallel().forEach(GenericContainer::start);
      shell.environment.put("TURNPIKE_MASTER", "127.0.0.1:" + master.getMappedPort(7470));

      Shell.Running job = shell.start(turnpike, "submit", "--wait", JOB);
      Shell.await(
          "the job is under way",
          () ->
              Prometheus.get("127.0.0.1:" + master.getMappedPort(7471) + "/metrics")
                  .matches("(?s).*\nturnpike_generation_seconds_count \\d\\d.*"));
      shell.run("docker", "kill", killed.getContainerId());
      shell.run("docker", "network", "disconnect", network.getId(), cutOff.getContainerId());
      job.awaitLog("waiting for a worker");
      shell.run("docker", "network", "connect", network.getId(), cutOff.getContainerId());

      assertThat(Shell.bits(job.output())).isEqualTo(Shell.bits(shell.run(turnpike, "run", JOB)));
      assertThat(master.getLogs()).contains("was lost");
    }
  }

  private static GenericContainer<?> worker(Shell shell, Network network) {
    return container(
        shell, network, "is connected", "worker", "--master=master:7470", "--threads=1");
  }

  private static GenericContainer<?> container(
      Shell shell, Network network, String ready, String... command) {
    return new GenericContainer<>(IMAGE + ":latest")
        .withImagePullPolicy(image -> false)
        .withNetwork(network)
        .withEnv("TURNPIKE_TOKEN", shell.environment.get("TURNPIKE_TOKEN"))
        .withCommand(command)
        .waitingFor(Wait.forLogMessage(".*" + ready + ".*", 1));
  }
}
