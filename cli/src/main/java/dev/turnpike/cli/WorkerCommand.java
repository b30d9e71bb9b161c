package dev.turnpike.cli;

import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Meters;
import dev.turnpike.common.net.StatusServer;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Worker;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "worker",
    description = "Evaluate for a master, until stopped. It may start before the master.")
final class WorkerCommand implements Callable<Integer> {
  @Mixin private MasterFlags master = new MasterFlags();
  @Mixin private MachineFlags machine = new MachineFlags();

  @Option(
      names = "--host",
      paramLabel = "H",
      description = "The address on which to serve metrics and health. Default: ${DEFAULT-VALUE}.")
  private String host = Address.LOOPBACK;

  @Option(
      names = "--http-port",
      paramLabel = "P",
      description =
          "The port for metrics and health; 0 for any free one. Default: none are served.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--name",
      paramLabel = "TEXT",
      description = "A label for logs and lists. Default: the host name and process id.")
  private @Nullable String name;

  @Option(
      names = "--grace",
      paramLabel = "SECONDS",
      description =
          "How long to go on with running tasks after SIGTERM. Default: ${DEFAULT-VALUE}.")
  private double grace = 8;

  @Override
  public Integer call() {
    MasterCommand.requireAtLeast("--grace", grace, 0);
    Meters meters = new Meters("turnpike.worker");
    try (TaskRunner runner =
        machine.runner(name != null ? name : hostName() + ":" + ProcessHandle.current().pid())) {
      Worker worker = new Worker(master.connection(), runner, meters::record);
      meters.gauge(
          "connected",
          "1 while the worker takes tasks from a master",
          () -> worker.isReady() ? 1 : 0);
      meters.gauge("running.tasks", "Tasks being run", worker::runningTasks);
      meters.gauge("threads", "The most tasks at once", runner.offer()::threads);
      Optional<StatusServer> status =
          Optional.ofNullable(httpPort).map(port -> serve(port, meters, worker));
      Shutdown.onSignal(() -> worker.drain(grace));
      try {
        worker.run();
      } finally {
        status.ifPresent(StatusServer::close);
      }
    }
    return Exit.SOLVED;
  }

  private StatusServer serve(int port, Meters meters, Worker worker) {
    InetSocketAddress address = Address.local(host, "--http-port", port);
    try {
      StatusServer server = new StatusServer(address, meters, worker::isReady);
      LoggerFactory.getLogger(Worker.class)
          .info("metrics are at http://{}/metrics", new Address(host, server.port()));
      return server;
    } catch (IOException e) {
      throw Address.unusable(address, "--http-port", e);
    }
  }

  /** Java's own call looks the name up, which can take long on a node without DNS. */
  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return Objects.requireNonNullElse(System.getenv("HOSTNAME"), "worker");
    }
  }
}
