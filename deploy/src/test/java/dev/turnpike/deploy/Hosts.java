package dev.turnpike.deploy;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Network namespaces on a bridge, which closing removes with their processes. The test itself is at
 * {@code .1}.
 */
final class Hosts implements AutoCloseable {
  private static final Path SCRIPT = Shell.ROOT.resolve("deploy/src/test/sh/hosts");
  private static final String PREFIX = "10.48.0";

  private final String net = "lab" + ProcessHandle.current().pid();
  private final Shell shell;
  private final List<String> names;

  Hosts(Shell shell, String... names) {
    this.shell = shell;
    this.names = List.of(names);
    shell.run(SCRIPT, "up", net, PREFIX, this.names);
  }

  String address(String host) {
    return PREFIX + "." + (2 + names.indexOf(host));
  }

  /** What goes before a command that is to run there. */
  List<String> on(String host) {
    return List.of("nsenter", "--net=/run/netns/" + net + "-" + host);
  }

  /** Each packet to or from the host is late by so much, or lost. */
  void impair(String host, int millis, int lossPercent) {
    shell.start(SCRIPT, "wire", net, host, millis);
    filter(host, "loss", "numgen random mod 100 < " + lossPercent + " counter drop");
  }

  long packetsLost(String host) {
    return Pattern.compile("packets (\\d+)")
        .matcher(shell.run(on(host), "nft", "list table ip loss"))
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1)))
        .sum();
  }

  void cutOff(String host) {
    filter(host, "partition", "drop");
  }

  void reconnectAll() {
    names.forEach(each -> shell.run(on(each), "nft", "delete table ip partition"));
  }

  /** As in a power cut, nobody is told. */
  void switchOff(String host) {
    cutOff(host);
    shell.run(
        "sh", "-c", "ip netns pids $0 | xargs kill -KILL 2>/dev/null; true", net + "-" + host);
  }

  /**
   * Packets are dropped as they arrive, at either end, since TCP would notice a drop on its way
   * out.
   */
  private void filter(String host, String table, String rule) {
    for (String each : names) {
      String match = each.equals(host) ? "iifname eth0 " : "ip saddr " + address(host) + " ";
      shell.run(
          on(each),
          "nft",
          "add table ip %1$s; add chain ip %1$s in { type filter hook input priority 0; }; add rule ip %1$s in %2$s"
              .formatted(table, match + rule));
    }
  }

  @Override
  public void close() {
    shell.run(SCRIPT, "down", net);
  }
}
