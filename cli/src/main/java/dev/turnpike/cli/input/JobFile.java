package dev.turnpike.cli.input;

import dev.turnpike.cli.input.YamlFile.Entry;
import dev.turnpike.common.wire.JobWriter;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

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
          "coalitions",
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

  private final String place;
  private final YamlFile yaml;
  private final Path folder;
  private final ModelFiles models;
  private final FieldLocations locations;

  private JobFile(
      String place, YamlFile yaml, Path folder, ModelFiles models, FieldLocations locations) {
    this.place = place;
    this.yaml = yaml;
    this.folder = folder;
    this.models = models;
    this.locations = locations;
  }

  private JobFile(Path path, ModelFiles models, FieldLocations locations) {
    this(path.toString(), new YamlFile(path), UserFiles.folderOf(path), models, locations);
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
    return new JobFile(path, ModelFiles.ON_DISK, locations).job(data, Map.of(), false);
  }

  /**
   * A job that a program gives as a job file's text, in which the model may be a job file too.
   *
   * @param unsaved texts that stand in for files, by the names that the job gives them
   */
  public static Study compile(String text, Path folder, Map<String, String> unsaved) {
    ModelFiles models =
        new ModelFiles(
            unsaved.entrySet().stream()
                .collect(
                    Collectors.toMap(file -> folder.resolve(file.getKey()), Map.Entry::getValue)));
    // Nobody has seen that text, so an error is better placed by its field's name.
    return Study.of(
        new JobFile("job", new YamlFile("job", text), folder, models, new FieldLocations())
            .job(Optional.empty(), Map.of(), true)
            .build());
  }

  private Job.Builder job(
      Optional<Path> data, Map<String, Path> replacements, boolean mayNameAJob) {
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
                        place, "the job names no model", "Add a line such as: model: dice-1994"));
    locations.inFile("model", yaml.span(model));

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
    files.putAll(replacements);
    String target = yaml.text(model).strip();
    Job.Builder job =
        mayNameAJob && isOne(target)
            ? new JobFile(UserFiles.resolve(folder, target), models, locations)
                .job(own, files, false)
            : Job.of(models.read("model", target, folder, data.or(() -> own), files));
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
        case "coalitions" -> new StudyKeys(yaml, locations).coalitions(entry, job);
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
