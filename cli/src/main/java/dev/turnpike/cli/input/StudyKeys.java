package dev.turnpike.cli.input;

import dev.turnpike.cli.input.YamlFile.Entry;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.nodes.Node;

/** Reads the keys {@code sweep}, {@code coalitions} and {@code uncertain} of a job file. */
record StudyKeys(YamlFile yaml, FieldLocations locations) {
  void sweep(Entry sweep, Job.Builder job) {
    locations.inFile("sweep", sweep.span());
    for (Entry entry : yaml.entries(sweep.value(), "'sweep'", "sweep: {rho: [0.01, 0.02]}")) {
      job.sweep(entry.key(), numbers("sweep.", entry));
    }
  }

  /** A list of names alone is one coalition. */
  void coalitions(Entry coalitions, Job.Builder job) {
    locations.inFile("coalitions", yaml.span(coalitions));
    List<Node> items = YamlFile.items(coalitions.value());
    job.withoutCoalitions();
    for (Node coalition :
        items.isEmpty() || items.stream().anyMatch(YamlFile::isList)
            ? items
            : List.of(coalitions.value())) {
      job.coalition(
          YamlFile.items(coalition).stream()
              .flatMap(player -> Fields.players(yaml.text(player, "each player")).stream())
              .toList());
    }
  }

  Uncertainty uncertainty(Entry uncertain) {
    Stream.of("", ".rows", ".draws")
        .forEach(field -> locations.inFile("uncertain" + field, uncertain.span()));
    Map<String, List<Double>> lists = new LinkedHashMap<>();
    Map<String, String> distributions = new TreeMap<>();
    List<Map<String, Double>> rows =
        YamlFile.isList(uncertain.value()) ? rows(uncertain) : List.of();
    int draws = 0;
    OptionalDouble learning = OptionalDouble.empty();
    boolean perfect = false;
    for (Entry entry :
        rows.isEmpty()
            ? yaml.entries(uncertain.value(), "'uncertain'", "uncertain: {sensitivity: [2, 3, 4]}")
            : List.<Entry>of()) {
      String field = "uncertain." + entry.key();
      locations.inFile(field, yaml.span(entry));
      switch (entry.key()) {
        case "rows" -> rows = rows(entry);
        case "draws" ->
            draws =
                (int)
                    Math.max(
                        -1,
                        Math.min(Integer.MAX_VALUE, Numbers.parseWhole(field, yaml.text(entry))));
        case "learning" -> learning = OptionalDouble.of(Numbers.parse(field, yaml.text(entry)));
        case "perfect_information" -> perfect = truth(entry);
        default -> {
          if (YamlFile.isList(entry.value())) {
            lists.put(entry.key(), numbers("uncertain.", entry));
          } else {
            distributions.put(entry.key(), yaml.text(entry));
          }
        }
      }
    }
    return new Uncertainty(lists, rows, distributions, draws, learning, perfect);
  }

  private boolean truth(Entry entry) {
    String text = yaml.text(entry).toLowerCase(Locale.ROOT);
    if (!text.matches("true|false|yes|no")) {
      throw yaml.span(entry).error("'" + text + "' is not a truth value", "Write true or false.");
    }
    return text.matches("true|yes");
  }

  private List<Map<String, Double>> rows(Entry list) {
    List<Map<String, Double>> rows = new ArrayList<>();
    for (Node item : YamlFile.items(list.value())) {
      Map<String, Double> row = new TreeMap<>();
      for (Entry entry : yaml.entries(item, "a row", "- {sensitivity: 3, weight: 0.5}")) {
        locations.inFile("uncertain." + entry.key(), yaml.span(entry));
        row.put(entry.key(), Numbers.parse("uncertain." + entry.key(), yaml.text(entry)));
      }
      rows.add(row);
    }
    return rows;
  }

  private List<Double> numbers(String prefix, Entry entry) {
    locations.inFile(prefix + entry.key(), yaml.span(entry));
    return YamlFile.items(entry.value()).stream()
        .map(item -> Numbers.parse(prefix + entry.key(), yaml.text(item, "each value")))
        .toList();
  }
}
