package dev.turnpike.cli.input;

import dev.turnpike.common.net.Tls;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that turn on TLS. */
public final class TlsFlags {
  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      defaultValue = "${env:TURNPIKE_TLS_CERT}",
      description = "This end's certificate. Default: TURNPIKE_TLS_CERT.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "PEM",
      defaultValue = "${env:TURNPIKE_TLS_KEY}",
      description = "Its private key. Default: TURNPIKE_TLS_KEY.")
  private @Nullable Path key;

  @Option(
      names = "--tls-ca",
      paramLabel = "PEM",
      defaultValue = "${env:TURNPIKE_TLS_CA}",
      description =
          "The authority that signed the other end's certificate. On a master it makes TLS mutual. Default: TURNPIKE_TLS_CA.")
  private @Nullable Path authority;

  public Tls tls() {
    return new Tls(certificate, key, authority);
  }
}
