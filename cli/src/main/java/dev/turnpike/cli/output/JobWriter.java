package dev.turnpike.cli.output;

import java.util.TreeMap;

import dev.turnpike.cli.input.JobFile;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.solver.Job;
import java.util.LinkedHashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** Writes the job file that repeats a job. */
final class JobWriter {
  static final String HEADING = "# Written by Turnpike. To repeat the run: turnpike run job.yaml\n";

  private JobWriter() {}

  static String yaml(Job job, String modelFile, String dataFile) {
    Map<String, Object> stop = new LinkedHashMap<>();
    job.evaluations().ifPresent(most -> stop.put("evaluations", most));
    job.seconds().ifPresent(most -> stop.put("seconds", most));
    job.target().ifPresent(target -> stop.put("target", target));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", JobFile.FORMAT);
    fields.put("name", job.name());
    fields.put("model", modelFile);
    job.model().data().ifPresent(data -> fields.put("data", dataFile));
job.comparison().ifPresent(each -> fields.put("compare", new TreeMap<>(Map.of("methods", each.methods(), "runs", each.runs(), "gap", each.gap()))));
fields.put("set", job.settings());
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
