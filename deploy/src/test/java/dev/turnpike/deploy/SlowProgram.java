package dev.turnpike.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A costly program for {@code sim.model}, which notes each start in the file {@code calls}. It is
 * quick once there is a file {@code hurry}.
 */
final class SlowProgram {
  private SlowProgram() {}

  static void write(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("sim.model"),
        "variable a in [0, 1]\nvariable b in [0, 1]\nminimize external(\"sim\")\n");
    Files.writeString(
        folder.resolve("sim.sh"),
        """
        set -e
        echo "$5 $1" >>'%1$s/calls'
        [ -e '%1$s/hurry' ] || sleep "$2"
        awk -v a="$3" -v b="$4" 'BEGIN { printf "%%.17g", (a - 0.3)^4 + (b - 0.6)^2 }'
        """
            .formatted(folder));
  }

  static String offer(Path folder, String host, int seconds) {
    return "sim=sh %s/sim.sh %s %d {x.a} {x.b} {seed}".formatted(folder, host, seconds);
  }

  /** The hosts that began each point, in order. */
  static Map<String, List<String>> hostsByPoint(Path folder) {
    return !Files.exists(folder.resolve("calls"))
        ? Map.of()
        : Shell.read(folder.resolve("calls"))
            .lines()
            .map(line -> line.split(" ", 2))
            .collect(
                Collectors.groupingBy(
                    call -> call[0], Collectors.mapping(call -> call[1], Collectors.toList())));
  }
}
