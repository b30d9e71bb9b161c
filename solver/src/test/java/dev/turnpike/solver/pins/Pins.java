package dev.turnpike.solver.pins;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Named values, as one {@code Archive.VERSION} gives them. */
record Pins(int version, Map<String, String> values) {
  private static final String HEADER = "# Written by .ci/renew-pins. Do not edit.";
  private static final String VERSION = "version";
  private static final String SEPARATOR = " = ";

  static Pins read(Path file) throws IOException {
    Map<String, String> values = new TreeMap<>();
    Files.readAllLines(file).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(SEPARATOR, 2))
        .forEach(pair -> values.put(pair[0], pair[1]));
    return new Pins(Integer.parseInt(values.remove(VERSION)), values);
  }

  /** One line for each of these pins that {@code actual} changes or lacks. */
  List<String> brokenBy(Pins actual) {
    return values.entrySet().stream()
        .filter(pin -> !pin.getValue().equals(actual.values.get(pin.getKey())))
        .map(pin -> pin.getKey() + ": " + pin.getValue() + " -> " + actual.values.get(pin.getKey()))
        .toList();
  }

  /** Replaces the pins in the file, unless that would change any without a higher version. */
  void renew(Path file) throws IOException {
    Pins old = read(file);
    if (version < old.version) {
      throw new IllegalStateException("The pins are of a later version, " + old.version + ".");
    }
    if (version == old.version && !old.brokenBy(this).isEmpty()) {
      throw new IllegalStateException(
          "Raise Archive.VERSION first, since these pins would change:\n"
              + String.join("\n", old.brokenBy(this)));
    }
    List<String> lines = new ArrayList<>(List.of(HEADER, VERSION + SEPARATOR + version));
    new TreeMap<>(values).forEach((name, value) -> lines.add(name + SEPARATOR + value));
    Files.write(file, lines);
  }
}
