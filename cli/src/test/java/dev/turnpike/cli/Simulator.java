package dev.turnpike.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An external program for tests. Its objective is least at a = 0.3 and b = 0.6, and its arguments
 * name ways to misbehave.
 */
final class Simulator {
  static final String MODEL =
      "variable a in [0, 1]\nvariable b in [0, 1]\nminimize external(\"simulator\")\n";

  private Simulator() {}

  static String command(String... traits) {
    String classes =
        Path.of(
                URI.create(
                    Simulator.class.getProtectionDomain().getCodeSource().getLocation().toString()))
            .toString();
    return String.format(
        "exec '%s' -XX:TieredStopAtLevel=1 -Xshare:auto -cp '%s' %s '%s'",
        Processes.JAVA, classes, Simulator.class.getName(), String.join("' '", traits));
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Map<String, String> traits = new HashMap<>();
    Stream.of(arguments)
        .map(trait -> trait.split("=", 2))
        .forEach(trait -> traits.put(trait[0], trait[trait.length - 1]));
    if (traits.containsKey("chatty")) {
      System.out.println("Simulator 2.0 {starting} objective: 99\n{\"note\": 1}");
      System.err.println("x".repeat(1 << 20));
    }
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      System.out.println(
          (traits.containsKey("chatty") ? "working..." : "")
              + "{\"id\": "
              + field(line, "id")
              + ", "
              + answer(line, traits)
              + "}");
    }
  }

  private static String answer(String line, Map<String, String> traits)
      throws IOException, InterruptedException {
    double a = Double.parseDouble(field(line, "a"));
    double b = Double.parseDouble(field(line, "b"));
    long seed = Long.parseLong(field(line, "seed"));
    if (traits.containsKey("log")) {
      Files.writeString(
          Path.of(traits.get("log")),
          seed + " " + a + " " + b + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
    Thread.sleep(
        Long.parseLong(traits.getOrDefault("millis", "0"))
            + (traits.containsKey("jitter") ? new Random().nextInt(8) : 0));
    if (a > 0.9 && traits.containsKey("hang")) {
      Process child = new ProcessBuilder("sleep", "600").start();
      Files.writeString(
          Path.of(traits.get("hang")),
          child.pid() + "\n" + ProcessHandle.current().pid() + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      child.waitFor();
    }
    if (a > 0.9 && traits.containsKey("crash")) {
      System.err.println("a is too large");
      System.exit(3);
    }
    if (a == 0.125 && traits.containsKey("fatal")) {
      ProcessHandle.current().parent().orElseThrow().destroyForcibly();
      System.exit(0);
    }
    double noise = traits.containsKey("noisy") ? new Random(seed).nextDouble() / 100 : 0;
    String objective =
        traits.containsKey("garbled")
            ? "\"n/a\""
            : Double.toString((a - 0.3) * (a - 0.3) + (b - 0.6) * (b - 0.6) + noise);
    return (traits.containsKey("two")
            ? "\"objectives\": [" + objective + ", " + b + "]"
            : "\"objective\": " + objective)
        + (traits.containsKey("constrained") ? ", \"constraints\": [-1, " + (0.5 - a) + "]" : "");
  }

  private static String field(String line, String name) {
    Matcher value = Pattern.compile("\"" + name + "\": ?([^,}]+)").matcher(line);
    if (!value.find()) {
      throw new IllegalArgumentException("no " + name + " in " + line);
    }
    return value.group(1);
  }
}
