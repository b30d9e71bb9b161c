package dev.turnpike.bench;

import dev.turnpike.solver.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Each model with a known optimum on ten seeds, by the whole cold command with its defaults. */
final class HardModelsBench {
  private static final int SEEDS = 10;

  private HardModelsBench() {}

  static void run() throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser rows = format.parse(Files.newBufferedReader(TestModels.OPTIMA))) {
      rows.forEach(HardModelsBench::solve);
    }
  }

  private static void solve(CSVRecord known) {
    double optimum = Double.parseDouble(known.get("optimum"));
    double allowed =
        Double.parseDouble(known.get("tolerance")) * (optimum == 0 ? 1 : Math.abs(optimum));
    List<String> arguments = new ArrayList<>(List.of(TestModels.path(known.get("model"))));
    if (!known.get("set").isEmpty()) {
      arguments.add("--set=" + known.get("set"));
    }
    double[] seconds = new double[SEEDS];
    List<Result> results = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      String[] command =
          Stream.concat(arguments.stream(), Stream.of("--seed=" + seed)).toArray(String[]::new);
      seconds[seed - 1] = Measure.seconds(() -> results.add(Measure.cold("", command)));
    }
    long right =
        results.stream()
            .filter(result -> Math.abs(result.objective() - optimum) <= allowed)
            .count();
    long warned = results.stream().filter(result -> !result.warnings().isEmpty()).count();
    Rows.atMost(
        (known.get("model") + " " + known.get("set")).strip() + ": the slowest seed, in seconds",
        right
            + " of "
            + SEEDS
            + " right"
            + (right < SEEDS ? ", MISSED" : "")
            + ", "
            + warned
            + " warned, median "
            + Rows.time(Measure.median(DoubleStream.of(seconds))),
        "",
        DoubleStream.of(seconds).max().orElseThrow(),
        Double.parseDouble(known.get("seconds")));
  }
}
