package dev.turnpike.bench;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The feedback methods on one thread, against each other and against plain loops. */
final class FeedbackBench {
  private static final String ACCELERATED = "accelerated-policy-iteration";

  private FeedbackBench() {}

  static void run() throws IOException {
    againstPlainLoops();
    acceleration();
    double seconds =
        Measure.seconds(
            () ->
                Measure.output(
                    Map.of("TURNPIKE_JAVA_OPTS", "-Xmx1g"),
                    "./turnpike",
                    "run",
                    "examples/feedback/3-dubins.model",
                    "--method",
                    ACCELERATED,
                    "--option",
                    "nodes=81"));
    Rows.row(
        "Dubins at 81³, the whole cold command in a 1 GB heap",
        Rows.time(seconds),
        "",
        "",
        "within 2 GB");
  }

  private static void againstPlainLoops() throws IOException {
    Job job = vanDerPol().method("value-iteration").option("stop_rule", "paper").build();
    double objective = Measure.solve(job, 1).objective();
    double[] seconds =
        Measure.inTurns(
            1,
            3,
            () -> Measure.seconds(() -> Measure.solve(job, 1)),
            () ->
                Measure.seconds(
                    () ->
                        Measure.require(
                            Math.abs(PlainVanDerPol.solve(161)[120][120] - objective) < 1e-9,
                            "the same value")));
    Rows.atLeast(
        "`value-iteration` on Van der Pol at 161², the paper's rule",
        Rows.time(seconds[0]),
        Rows.time(seconds[1]) + " in plain Java",
        seconds[1] / seconds[0],
        3);
  }

  /** The error is the largest distance from the grid's exact solution. */
  private static void acceleration() throws IOException {
    double[] exact = values(vanDerPol().method(ACCELERATED).option("tolerance", "1e-11").build());
    Job plain = vanDerPol().method("value-iteration").build();
    Job accelerated = vanDerPol().method(ACCELERATED).build();
    double[] errors =
        Stream.of(accelerated, plain)
            .map(FeedbackBench::values)
            .mapToDouble(
                found ->
                    IntStream.range(0, exact.length)
                        .mapToDouble(node -> Math.abs(found[node] - exact[node]))
                        .max()
                        .orElseThrow())
            .toArray();
    Measure.require(errors[0] <= errors[1], "no larger an error, not " + Arrays.toString(errors));
    Job policies = vanDerPol().method("policy-iteration").build();
    double[] seconds =
        Measure.inTurns(
            1,
            3,
            () -> Measure.seconds(() -> Measure.solve(accelerated, 1)),
            () -> Measure.seconds(() -> Measure.solve(plain, 1)),
            () -> Measure.seconds(() -> Measure.solve(policies, 1)));
    Rows.row(
        "`policy-iteration` on the same grid, the default rule",
        Rows.time(seconds[2]),
        Rows.time(seconds[1]) + " by `value-iteration`",
        Rows.figure(seconds[1] / seconds[2]),
        "");

    Rows.atLeast(
        "The accelerated method on the same grid, the default rule",
        Rows.time(seconds[0]) + ", error " + Numbers.rounded(errors[0], 2),
        Rows.time(seconds[1]) + " by `value-iteration`, error " + Numbers.rounded(errors[1], 2),
        seconds[1] / seconds[0],
        8);
  }

  private static double[] values(Job job) {
    return (double[])
        requireNonNull(
            ((Map<?, ?>) requireNonNull(Measure.solve(job, 1).details().get("rule"))).get("value"));
  }

  private static Job.Builder vanDerPol() throws IOException {
    return Job.of(
            new ModelSource(
                "van-der-pol", Files.readString(Path.of("examples/feedback/2-van-der-pol.model"))))
        .option("nodes", "161");
  }
}
