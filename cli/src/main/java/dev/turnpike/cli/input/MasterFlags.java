package dev.turnpike.cli.input;

import dev.turnpike.common.net.AccessToken;
import dev.turnpike.common.net.Address;
import dev.turnpike.common.net.Connection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to reach a master. */
public final class MasterFlags {
  @Option(
      names = "--master",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:TURNPIKE_MASTER}",
      description =
          "Default: TURNPIKE_MASTER, or else "
              + Address.LOOPBACK
              + ":"
              + Address.DEFAULT_PORT
              + ".")
  private @Nullable String master;

  @Mixin private TlsFlags tls = new TlsFlags();

  public Connection connection() {
    Address address =
        Address.parse("--master", master == null || master.isBlank() ? Address.LOOPBACK : master);
    return new Connection(address, tls.tls(), AccessToken::find);
  }
}
