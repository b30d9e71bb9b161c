package dev.turnpike.common.wire;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.solver.Job;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** Writes the job file that repeats a job. */
public final class JobWriter {
  /** The version of the job file's form. A file that states none has this one. */
  public static final int FORMAT = 1;

  private static final String MODEL = "model.model";
  private static final String DATA = "model.csv";
  private static final String WARM_START = "warm-start.csv";

  public static final String HEADING =
      "# Written by Turnpike. To repeat the run: turnpike run job.yaml\n";

  private JobWriter() {}

  /** The text of each file that the job file names. */
  public static Map<String, String> files(Job job) {
    ModelSource model = job.model();
    Map<String, String> texts = new LinkedHashMap<>();
    job.warmStart().ifPresent(file -> texts.put(WARM_START, file.text()));
    model.data().ifPresent(data -> texts.put(DATA, data.text()));
    copies(model)
        .forEach((path, copy) -> texts.put(copy, requireNonNull(model.files().get(path)).text()));
    texts.put(MODEL, model.text());
    return texts;
  }

  /** The name of each other file's copy. A model's own paths could lead out of the folder. */
  private static Map<String, String> copies(ModelSource model) {
    Map<String, String> copies = new LinkedHashMap<>();
    model
        .files()
        .keySet()
        .forEach(path -> copies.put(path, "model-" + (copies.size() + 1) + ".csv"));
    return copies;
  }

  public static String yaml(Job job) {
    Map<String, Object> stop = new LinkedHashMap<>();
    job.evaluations().ifPresent(most -> stop.put("evaluations", most));
    job.seconds().ifPresent(most -> stop.put("seconds", most));
    job.target().ifPresent(target -> stop.put("target", target));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.put("name", job.name());
    fields.put("model", MODEL);
    job.model().data().ifPresent(data -> fields.put("data", DATA));
    fields.put("files", copies(job.model()));
    job.warmStart().ifPresent(file -> fields.put("warm_start", WARM_START));
    job.comparison()
        .ifPresent(
            each ->
                fields.put(
                    "compare",
                    new TreeMap<>(
                        Map.of(
                            "methods", each.methods(), "runs", each.runs(), "gap", each.gap()))));
    fields.put("set", job.settings());
    if (!job.coalitions().isEmpty()) {
      fields.put("coalitions", job.coalitions());
    }
    job.uncertainty().ifPresent(states -> fields.put("uncertain", fields(states)));
    fields.put("sweep", job.sweep());
    fields.put("method", job.method());
    fields.put("options", job.options());
    fields.put("seed", job.seed());
    fields.put("stop", stop);
    fields.put("islands", job.islands());
    fields.put("placement", job.placement().word());
    fields.values().removeIf(value -> value instanceof Map<?, ?> map && map.isEmpty());
    return HEADING
        + new Dump(DumpSettings.builder().setDefaultFlowStyle(FlowStyle.BLOCK).build())
            .dumpToString(fields);
  }

  private static Map<String, Object> fields(Uncertainty states) {
    Map<String, Object> fields = new LinkedHashMap<>(states.lists());
    if (!states.rows().isEmpty()) {
      fields.put("rows", states.rows());
    }
    fields.putAll(states.distributions());
    if (states.draws() > 0) {
      fields.put("draws", states.draws());
    }
    states.learning().ifPresent(date -> fields.put("learning", date));
    fields.put("perfect_information", states.perfectInformation());
    return fields;
  }
}
