package dev.turnpike.cli;

import dev.turnpike.cli.input.TlsFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Home;
import dev.turnpike.master.Master;
import dev.turnpike.master.MasterConfig;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.master.schedule.SchedulerConfig;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "master", description = "Keep jobs and have workers solve them, until stopped.")
final class MasterCommand implements Callable<Integer> {
  private static final double MIN_LEASE_SECONDS = 0.5;

  /** One try among other points, and one alone to confirm the cause. */
  private static final int MIN_TRIES = 2;

  @Option(
      names = "--host",
      paramLabel = "H",
      description = "The address to listen on. Default: ${DEFAULT-VALUE}.")
  private String host = Address.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The gRPC port; 0 for any free one. Default: ${DEFAULT-VALUE}.")
  private int port = Address.DEFAULT_PORT;

  @Option(
      names = "--http-port",
      paramLabel = "P",
      description =
          "The port for the web page, metrics and health. Default: "
              + MasterConfig.DEFAULT_HTTP_PORT
              + ", or any free one if that is taken.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--https-port",
      paramLabel = "P",
      description =
          "With TLS, the port for the web page. Default: "
              + MasterConfig.DEFAULT_HTTPS_PORT
              + ", or any free one if that is taken.")
  private @Nullable Integer httpsPort;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where jobs are kept. Default: ~/.turnpike/data.")
  private Path data = Home.folder().resolve("data");

  @Option(
      names = "--lease",
      paramLabel = "SECONDS",
      description =
          "How long a worker may be silent before its tasks go to others. Default: ${DEFAULT-VALUE}.")
  private double lease = SchedulerConfig.DEFAULT.leaseSeconds();

  @Option(
      names = "--tries",
      paramLabel = "N",
      description =
          "Workers that one point of an external program may take down before it counts as failed. Default: ${DEFAULT-VALUE}.")
  private int tries = SchedulerConfig.DEFAULT.tries();

  @Option(
      names = "--max-queued",
      paramLabel = "N",
      description = "The most jobs that have not ended. Default: ${DEFAULT-VALUE}.")
  private int queued = Quotas.DEFAULT_QUEUED;

  @Option(
      names = "--max-running",
      paramLabel = "N",
      description = "The most jobs that run side by side. Default: ${DEFAULT-VALUE}.")
  private int running = Quotas.DEFAULT_RUNNING;

  @Mixin private TlsFlags tls = new TlsFlags();

  @Override
  public Integer call() throws InterruptedException {
    requireAtLeast("--lease", lease, MIN_LEASE_SECONDS);
    requireAtLeast("--tries", tries, MIN_TRIES);
    requireAtLeast("--max-queued", queued, 1);
    requireAtLeast("--max-running", running, 1);
    OptionalInt http = httpPort == null ? OptionalInt.empty() : OptionalInt.of(httpPort);
    if (httpsPort != null && !tls.tls().enabled()) {
      throw new InputException(
          "--https-port", "HTTPS needs a certificate", "Add --tls-cert and --tls-key.");
    }
    CountDownLatch stopped = new CountDownLatch(1);
    Shutdown.onSignal(stopped::countDown);
    Master master =
        Master.start(
            new MasterConfig(
                host,
                port,
                http,
                httpsPort == null ? OptionalInt.empty() : OptionalInt.of(httpsPort),
                data,
                AccessToken.findOrCreate(),
                tls.tls(),
                new SchedulerConfig(lease, tries),
                Quotas.of(queued, running)));
    try (master) {
      stopped.await();
    }
    return Exit.SOLVED;
  }

  static void requireAtLeast(String flag, double value, double least) {
    if (!(value >= least && value <= Integer.MAX_VALUE)) {
      throw new InputException(
          flag,
          Numbers.exact(value) + " is out of range",
          "Give a finite number of at least " + Numbers.exact(least) + ".");
    }
  }
}
