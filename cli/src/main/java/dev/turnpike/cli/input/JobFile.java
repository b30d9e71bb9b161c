package dev.turnpike.cli.input;

import dev.turnpike.cli.input.YamlFile.Entry;
import dev.turnpike.common.wire.JobWriter;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.solver.Job;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads a job file. */
public final class JobFile {

  private static final List<String> KEYS =
      List.of(
          "model",
          "data",
          "files",
          "warm_start",
          "compare",
          "set",
          "method",
          "options",
          "seed",
          "stop",
          "uncertain",
          "sweep",
          "islands",
          "placement",
          "name",
          "format");
  private static final List<String> LIMITS = List.of("evaluations", "seconds", "target");

  private final Path path;
  private final YamlFile yaml;
  private final FieldLocations locations;

  private JobFile(Path path, FieldLocations locations) {
    this.path = path;
    this.locations = locations;
    yaml = new YamlFile(path);
  }

  static boolean isOne(String name) {
    return name.toLowerCase(Locale.ROOT).matches(".*\\.(ya?ml|json)");
  }

  /** The job as the file alone gives it. */
  public static Job read(Path path) {
    FieldLocations locations = new FieldLocations();
    return locations.locating(() -> read(path, locations, Optional.empty()).build());
  }

  /** {@code data} replaces the file's own. */
  static Job.Builder read(Path path, FieldLocations locations, Optional<Path> data) {
    return new JobFile(path, locations).job(data);
  }

  private Job.Builder job(Optional<Path> data) {
    List<Entry> entries = yaml.entries();
    entries.stream().filter(entry -> entry.key().equals("format")).forEach(this::requireFormat);
    entries.forEach(entry -> requireKnown(entry, KEYS));
    Entry model =
        entries.stream()
            .filter(entry -> entry.key().equals("model"))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        path.toString(),
                        "the job names no model",
                        "Add a line such as: model: dice-1994"));
    locations.inFile("model", yaml.span(model));
    Path folder = UserFiles.folderOf(path);
    Optional<Path> own =
        entries.stream()
            .filter(entry -> entry.key().equals("data"))
            .findFirst()
            .map(entry -> UserFiles.resolve(folder, yaml.text(entry).strip()));
    Map<String, Path> files = new HashMap<>();
    entries.stream()
        .filter(entry -> entry.key().equals("files"))
        .flatMap(entry -> group(entry, "files: {regions.csv: other.csv}").stream())
        .forEach(each -> files.put(each.key(), UserFiles.resolve(folder, yaml.text(each).strip())));
    Job.Builder job =
        Job.of(
            ModelFiles.read("model", yaml.text(model).strip(), folder, data.or(() -> own), files));
    for (Entry entry : entries) {
      switch (entry.key()) {
        case "model", "data", "files", "format" -> {}
        case "compare" -> {
          Map<String, String> given = new HashMap<>();
          for (Entry each : group(entry, "compare: {methods: [de, cmaes], runs: 10}")) {
            locations.inFile("compare." + each.key(), yaml.span(each));
            given.put(
                requireKnown(each, List.of("methods", "runs", "gap")).key(), yaml.joined(each));
          }
          job.compare(Fields.comparison(given, Optional.empty()));
        }
        case "warm_start" -> {
          locations.inFile(entry.key(), yaml.span(entry));
          job.warmStart(UserFiles.data(UserFiles.resolve(folder, yaml.text(entry).strip())));
        }
        case "sweep" -> new StudyKeys(yaml, locations).sweep(entry, job);
        case "uncertain" -> job.uncertain(new StudyKeys(yaml, locations).uncertainty(entry));
        case "set" ->
            group(entry, "set: {rho: 0.02}")
                .forEach(each -> set(job, "set.", each, yaml.text(each)));
        case "options" ->
            group(entry, "options: {population: 100}")
                .forEach(each -> set(job, "options.", each, yaml.joined(each)));
        case "stop" ->
            group(entry, "stop: {evaluations: 100000}")
                .forEach(each -> set(job, "stop.", requireKnown(each, LIMITS), yaml.text(each)));
        default -> set(job, "", entry, yaml.text(entry));
      }
    }
    return job;
  }

  private List<Entry> group(Entry entry, String example) {
    return yaml.entries(entry.value(), "'" + entry.key() + "'", example);
  }

  private void set(Job.Builder job, String prefix, Entry entry, String text) {
    locations.inFile(prefix + entry.key(), yaml.span(entry));
    Fields.set(job, prefix + entry.key(), text);
  }

  private void requireFormat(Entry format) {
    if (!yaml.text(format).equals(Integer.toString(JobWriter.FORMAT))) {
      throw yaml.span(format)
          .error(
              "this Turnpike reads job files of format " + JobWriter.FORMAT,
              "Use the release that wrote this file.");
    }
  }

  private static Entry requireKnown(Entry entry, List<String> keys) {
    if (!keys.contains(entry.key())) {
      String remedy =
          LIMITS.contains(entry.key())
              ? "Put it under 'stop', as in: stop: {" + entry.key() + ": ...}"
              : Spelling.suggest(entry.key(), keys);
      throw entry.span().error("unknown key '" + entry.key() + "'", remedy);
    }
    return entry;
  }
}
