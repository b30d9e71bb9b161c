package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.SolvedWith;
import dev.turnpike.solver.run.Study;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Hard models whose optima are known. Each file gives its source, and optima.csv its value. */
class KnownOptimaTest {
  private static final int QUICK_SECONDS = 5;

  /**
   * @param tolerance relative, or absolute where the optimum is 0
   * @param evidence empty if the model is so rugged that a warning is fair
   * @param seconds that the benchmark allows
   */
  record Known(
      String model, String set, double optimum, double tolerance, String evidence, int seconds) {
    Job.Builder job() {
      Job.Builder job = Job.of(Problems.file(model));
      int equals = set.indexOf('=');
      return set.isEmpty()
          ? job
          : job.set(set.substring(0, equals), Double.parseDouble(set.substring(equals + 1)));
    }

    Result solvedBy(String method) {
      Job job = job().method(method).build();
      Result result = Solver.solve(job);
      assertThat(result.status()).as(result.message()).isEqualTo(Status.SUCCEEDED);
      assertThat(result.objective())
          .isCloseTo(optimum, within(tolerance * (optimum == 0 ? 1 : Math.abs(optimum))));
      Job.Builder same = job();
      Findings.find(result.details(), SolvedWith.class)
          .ifPresent(used -> used.solvedWith().forEach(same::option));
      Evaluation again =
          Study.of(same.build()).instance().evaluate(result.best().orElseThrow().decisions());
      assertThat(again.objective()).isEqualTo(result.objective());
      assertThat(again.feasible()).isTrue();
      return result;
    }
  }

  private static Stream<Known> all() {
    return Problems.resource("optima.csv")
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            row ->
                new Known(
                    row[0],
                    row[1],
                    Double.parseDouble(row[2]),
                    Double.parseDouble(row[3]),
                    row[4],
                    Integer.parseInt(row[5])));
  }

  static Stream<Known> ordinary() {
    return all().filter(known -> known.seconds() <= QUICK_SECONDS);
  }

  static Stream<Known> rugged() {
    return all().filter(known -> known.seconds() > QUICK_SECONDS);
  }

  static Stream<Known> withOneValley() {
    return all().filter(known -> known.seconds() < QUICK_SECONDS);
  }

  @ParameterizedTest
  @MethodSource("ordinary")
  void autoIsRightWithEvidenceAndNoWarning(Known known) {
    Result result = known.solvedBy("auto");

    assertThat(Problems.evidence(result)).isEqualTo(known.evidence());
    assertThat(result.warnings()).isEmpty();
  }

  @Slow
  @ParameterizedTest
  @MethodSource("rugged")
  void autoIsRightAndEndsByItself(Known known) {
    Result result = known.solvedBy("auto");

    assertThat(result.warnings().isEmpty())
        .isEqualTo(Problems.evidence(result).equals(Evidence.AGREEMENT));
  }

  @ParameterizedTest
  @MethodSource("withOneValley")
  void oneDescentIsRight(Known known) {
    assertThat(known.solvedBy("local").evaluations()).isLessThan(2000);
  }

  @ParameterizedTest
  @CsvSource({
    "climate-ramsey, 500, 55.80725178",
    "climate-ramsey, 5000, 55.83333141",
    "van-der-pol, 500, 2.974252560",
    "van-der-pol, 5000, 2.955911211"
  })
  void longHorizonsTakeFewSteps(String name, int periods, double optimum) {
    Result result =
        Solver.solve(Job.of(Problems.file(name)).set("N", periods).method("local").build());
    assertThat(result.objective()).isCloseTo(optimum, within(2e-8 * optimum));
    assertThat(result.evaluations()).isLessThan(100);
  }
}
