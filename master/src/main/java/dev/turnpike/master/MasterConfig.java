package dev.turnpike.master;

import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Tls;
import dev.turnpike.master.jobs.Quotas;
import dev.turnpike.master.schedule.SchedulerConfig;
import java.nio.file.Path;
import java.util.OptionalInt;

/**
 * How a master is set up. Port 0 stands for any free one.
 *
 * @param httpPort empty for the usual port, or any free one if that is taken
 * @param httpsPort likewise; it is used only with TLS
 */
public record MasterConfig(
    String host,
    int port,
    OptionalInt httpPort,
    OptionalInt httpsPort,
    Path data,
    AccessToken token,
    Tls tls,
    SchedulerConfig scheduler,
    Quotas quotas) {
  public static final int DEFAULT_HTTP_PORT = 7471;

  public static final int DEFAULT_HTTPS_PORT = 7472;

  /** On loopback, with free ports for the page. */
  public static MasterConfig local(
      int port, Path data, AccessToken token, Tls tls, SchedulerConfig scheduler, Quotas quotas) {
    return new MasterConfig(
        Address.LOOPBACK,
        port,
        OptionalInt.of(0),
        OptionalInt.of(0),
        data,
        token,
        tls,
        scheduler,
        quotas);
  }
}
