package dev.turnpike.bench;

import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.ModelFile;
import dev.turnpike.v1.ParameterValues;
import dev.turnpike.v1.StatesOfTheWorld;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** For each stated limit, a job just past it. */
final class PastLimits {
  /** {@code named} is what the refusal must say. */
  record Case(String limit, Supplier<JobSpec> job, String named) {}

  private static final String X = "param p = 1\nparam q = 1\nvariable x in [0, 1]\n";

  static final List<Case> ALL =
      List.of(
          new Case(
              "A job's size",
              () -> model("#".repeat(Specs.MOST_BYTES + 1)).build(),
              "limit of 64 MiB"),
          new Case(
              "A model's size",
              () -> model("x+".repeat(Limits.FILE_BYTES / 2) + "1").build(),
              "limit of 4 MiB"),
          new Case(
              "Nesting",
              () -> model(X + "minimize " + "(".repeat(201) + "x" + ")".repeat(201)).build(),
              "200"),
          new Case(
              "Periods",
              () -> model(X + "periods 2000001\nminimize sum(x)").build(),
              "limit of 2,000,000"),
          new Case(
              "Decisions",
              () -> model("periods 1000001\ncontrol u in [0, 1]\nminimize sum(u)").build(),
              "limit of 1,000,000"),
          new Case(
              "Values of indices",
              () -> model(X + "minimize sum(x * i for i in 1..500001)").build(),
              "limit of 500,000"),
          new Case(
              "Values of indices, nested",
              () ->
                  model(X + "minimize sum(sum(x * i * j for j in 1..707) for i in 1..707)").build(),
              "limit of"),
          new Case(
              "Paths",
              () ->
                  model(X + "periods 2000000\ny[i] = x * t * i for i in 1..26\nminimize sum(y[1])")
                      .build(),
              "limit of 50,000,000"),
          new Case(
              "Rows of data",
              () -> withData("y\n" + "1\n".repeat(Limits.PERIODS + 1)),
              "limit of 2,000,000"),
          new Case(
              "The heap, by indices",
              () -> model(X + "minimize sum((x - sin(i))^2 for i in 1..499000)").build(),
              "that the heap allows"),
          new Case(
              "The heap, by text",
              () -> model(X + "minimize x" + "+x*2".repeat(1_000_000)).build(),
              "that the heap allows"),
          new Case(
              "The heap, by data",
              () ->
                  withData(
                      "y"
                          + ",a".repeat(29)
                          + "\n"
                          + ("1" + ",1".repeat(29) + "\n").repeat(1_000_000)),
              "that the heap allows"),
          new Case(
              "Memory of a job",
              () -> plain().setMethod("de").putOptions("population", "466033").build(),
              "MiB for jobs"),
          new Case(
              "Members times decisions",
              () -> plain().setMethod("de").putOptions("population", "466034").build(),
              "466033"),
          new Case("Islands", () -> plain().setMethod("de").setIslands(1025).build(), "islands"),
          new Case(
              "Runs of a sweep", () -> plain().addSweep(values("p", 10_001)).build(), "10,000"),
          new Case(
              "Runs of a sweep, crossed",
              () -> plain().addSweep(values("p", 10_000)).addSweep(values("q", 10_000)).build(),
              "10,000"),
          new Case(
              "Draws",
              () ->
                  plain()
                      .setUncertain(
                          StatesOfTheWorld.newBuilder()
                              .putDistributions("p", "normal(0, 1)")
                              .setDraws(10_001))
                      .build(),
              "limit of 10,000"),
          new Case(
              "Runs of a comparison",
              () ->
                  plain()
                      .setCompare(
                          dev.turnpike.v1.MethodComparison.newBuilder()
                              .addMethods("de")
                              .setRuns(501)
                              .setGap(1))
                      .build(),
              "500"));

  private PastLimits() {}

  private static JobSpec.Builder model(String text) {
    return JobSpec.newBuilder().setModel(ModelFile.newBuilder().setText(text));
  }

  private static JobSpec.Builder plain() {
    return model(X + "minimize (x - p * q)^2");
  }

  private static JobSpec withData(String data) {
    JobSpec.Builder job = model(X + "data \"d.csv\"\nminimize sum(x * y)");
    job.getModelBuilder().setData(data);
    return job.build();
  }

  private static ParameterValues values(String name, int count) {
    return ParameterValues.newBuilder()
        .setName(name)
        .addAllValues(IntStream.range(0, count).mapToObj(k -> (double) k).toList())
        .build();
  }
}
