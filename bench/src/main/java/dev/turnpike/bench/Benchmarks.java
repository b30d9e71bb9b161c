package dev.turnpike.bench;

import dev.turnpike.model.text.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks named on the command line, or all of them. */
public final class Benchmarks {
  /** One benchmark, which prints its rows. */
  interface Benchmark {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] names) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("kernel", KernelBench::run);
    all.put("pagmo", PagmoBench::run);
    all.put("ipopt", IpoptBench::run);
    all.put("hard", HardModelsBench::run);
    all.put("generated", GeneratedBench::run);
    all.put("costly", CostlyBench::run);
    all.put("examples", ExamplesBench::run);
    all.put("scipy", ScipyBench::run);
    all.put("uncertainty", UncertaintyBench::run);
    all.put("dimension", DimensionBench::run);
    all.put("rows", RowsBench::run);
    all.put("games", GamesBench::run);
    all.put("risk", RiskBench::run);
    all.put("feedback", FeedbackBench::run);
    all.put("srsp", SrspBench::run);
    all.put("efficiency", EfficiencyBench::run);
    all.put("scale", EfficiencyBench::scale);
    all.put("sharing", SharingBench::run);
    all.put("limits", LimitsBench::run);
    all.put("schedules", SchedulesBench::run);
    all.put("python", PythonBench::run);
    all.put("overhead", OverheadBench::run);
    all.put("endurance", EnduranceBench::run);
    for (String name : names.length == 0 ? all.keySet() : List.of(names)) {
      Benchmark benchmark = all.get(name);
      if (benchmark == null) {
        System.err.println(
            "There is no benchmark '" + name + "'. " + Spelling.suggest(name, all.keySet()));
        System.exit(2);
        return;
      }
      Rows.heading(name);
      benchmark.run();
    }
    System.exit(0);
  }
}
