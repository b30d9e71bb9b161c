package dev.turnpike.cli.input;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.solver.Comparison;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Placement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The fields of a job by their dotted names, which flags and job files both set. */
final class Fields {
  private static final Comparison DEFAULT_COMPARISON =
      new Comparison(List.of("auto", "de", "cmaes", "multistart"), 5, 1e-4);

  private Fields() {}

  static void set(Job.Builder job, String field, String text) {
    switch (field) {
      case "name" -> job.name(text);
      case "method" -> job.method(text.strip());
      case "seed" -> job.seed(Numbers.parseWhole(field, text));
      case "islands" -> job.islands(Numbers.parseWhole(field, text));
      case "placement" -> job.placement(placement(text.strip()));
      case "stop.evaluations" -> job.evaluations(Numbers.parseWhole(field, text));
      case "stop.seconds" -> job.seconds(Numbers.parse(field, text));
      case "stop.target" -> job.target(Numbers.parse(field, text));
      default -> {
        String name = field.substring(field.indexOf('.') + 1);
        if (field.startsWith("set.")) {
          job.set(name, setting(field, text));
        } else {
          job.option(name, text);
        }
      }
    }
  }

  /**
   * Parses the given methods, runs and gap. Those not given come from {@code earlier}, or the
   * default.
   */
  static Comparison comparison(Map<String, String> given, Optional<Comparison> earlier) {
    Comparison usual = earlier.orElse(DEFAULT_COMPARISON);
    return new Comparison(
        Optional.ofNullable(given.get("methods"))
            .map(text -> Stream.of(text.split("[,\\s]+")).filter(name -> !name.isEmpty()).toList())
            .orElse(usual.methods()),
        Optional.ofNullable(given.get("runs"))
            .map(
                text ->
                    (int)
                        Math.max(
                            -1, Math.min(1e9, (double) Numbers.parseWhole("compare.runs", text))))
            .orElse(usual.runs()),
        Optional.ofNullable(given.get("gap"))
            .map(text -> Numbers.parse("compare.gap", text))
            .orElse(usual.gap()));
  }

  /** Names with commas or plus signs between them. A comma within a subscript is part of a name. */
  static List<String> players(String text) {
    return Stream.of(text.split("[,+](?![^\\[]*])", -1))
        .map(name -> name.replaceAll("\\s", ""))
        .toList();
  }

  private static Placement placement(String text) {
    List<String> words = Stream.of(Placement.values()).map(Placement::word).toList();
    if (!words.contains(text)) {
      throw new InputException(
          "placement", "'" + text + "' is not a placement", Spelling.suggest(text, words));
    }
    return Placement.valueOf(text.toUpperCase(Locale.ROOT));
  }

  /** A comma between two numbers with decimal points can only make a list. */
  private static double setting(String field, String text) {
    if (text.matches(".*\\..*,.*\\..*")) {
      throw new InputException(
          field,
          "'" + text + "' is several numbers",
          "To solve for each in turn, list them under 'sweep:' in a job file.");
    }
    return Numbers.parse(field, text);
  }
}
