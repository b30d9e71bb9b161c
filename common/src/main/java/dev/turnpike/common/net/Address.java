package dev.turnpike.common.net;

import dev.turnpike.model.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.Security;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a master listens. */
public record Address(String host, int port) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int DEFAULT_PORT = 7470;

  private static final Pattern FORM =
      Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+))(?::(\\d{1,5}))?");

  static {
    // The JVM would remember a lookup for 30 s, and a failed one for 10, and so miss a master that
    // has moved.
    Security.setProperty("networkaddress.cache.ttl", "1");
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
  }

  /** From {@code HOST} or {@code HOST:PORT}; {@code place} is named if the text is neither. */
  public static Address parse(String place, String text) {
    Matcher parts = FORM.matcher(text.strip());
    int port =
        !parts.matches()
            ? 0
            : parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
    if (port < 1 || port > 65_535) {
      throw new InputException(
          place,
          "'" + text + "' is not an address",
          "Write HOST:PORT, as in " + LOOPBACK + ":" + DEFAULT_PORT + ".");
    }
    return new Address(parts.group(1) != null ? parts.group(1) : parts.group(2), port);
  }

  /** A socket address to listen on; port 0 stands for any free one. */
  public static InetSocketAddress local(String host, String portFlag, int port) {
    if (port < 0 || port > 65_535) {
      throw new InputException(
          portFlag, port + " is not a port", "Give a number up to 65535, or 0 for any free port.");
    }
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new InputException(
          "--host",
          "the host '" + host + "' is not known",
          "Give an address of this machine, or 0.0.0.0 for all of them.");
    }
    return address;
  }

  public static InputException unusable(
      InetSocketAddress address, String portFlag, IOException cause) {
    String reason = Objects.requireNonNullElse(cause.getCause(), cause).getMessage();
    return new InputException(
        portFlag,
        "cannot listen on "
            + new Address(address.getHostString(), address.getPort())
            + ": "
            + reason,
        "Choose a free port, and with --host an address of this machine.");
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
