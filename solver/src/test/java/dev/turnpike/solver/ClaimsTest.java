package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.evidence;
import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.StandardErrorReport;
import dev.turnpike.solver.findings.AnnealingRounds;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.SteadyStates;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a result says of itself: its evidence, its warnings and its status. */
class ClaimsTest {
  private static Result solve(Job.Builder job) {
    return Solver.solve(job.build());
  }

  private static Job.Builder file(String name) {
    return Job.of(Problems.file(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1e12 * (x - y)^2 + x + y",
        "1e16 * (x - y)^2 + x + y",
        "1e12 * (x + y - 1)^2 + (x - 0.2)^2",
        "1e18 * (x - 0.3)^2 + y",
        "1e11 * abs(x - y) + x + y",
        "1e20 * abs(x - y) + x + y"
      })
  void aSteepPenaltyHidesNothingElse(String cost) {
    Result result = solve(job("variable x in [0, 1]", "variable y in [0, 1]", "minimize " + cost));

    assertThat(result.objective()).isCloseTo(0, within(1e-9));
  }

  @Test
  void aLongWayDownAnExponentialIsNotTakenForTheBottom() {
    Result result =
        solve(
            job(
                "variable x in [-1e9, 1e9] guess 1e8",
                "variable y in [-1e9, 3e9] guess 1.0000006e8",
                "minimize exp(x - y) + exp(y - x) + sqrt(1 + (x + y)^2)"));

    assertThat(result.objective()).isCloseTo(3, within(1e-9));
    assertThat(evidence(result)).isEqualTo(Evidence.CONVEX);
  }

  @Test
  void branchAndBoundGivesItsGapAndResumesWithTheSameBits() {
    Job job = file("fixed-charge").build();
    Result result = Solver.solve(job);

    assertThat(Findings.find(result.details(), Evidence.class).orElseThrow().gap().orElseThrow())
        .isBetween(0.0, 1e-6 * 1402);
    assertThat(Problems.bits(Problems.solveWithRestores(job))).isEqualTo(Problems.bits(result));
  }

  @Test
  void aPlateauIsNoAgreement() {
    Result result =
        solve(
            job(
                "variable x in [-1, 1]",
                "variable y in [-1, 1]",
                "minimize -exp(-1e12 * ((x - 0.3)^2 + (y - 0.7)^2))"));

    assertThat(evidence(result)).isEqualTo(Evidence.NONE);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("plateau", "Tighten the bounds");
  }

  @Test
  void theCakeLastsToTheEndUnlessThatIsWaived() {
    Result kept = solve(file("last-period"));
    Result waived = solve(file("last-period").option("final_domain", "false"));

    assertThat(DoubleStream.of(kept.best().orElseThrow().quantity("c").values()).sum())
        .isCloseTo(100, within(1e-7));
    assertThat(DoubleStream.of(waived.best().orElseThrow().quantity("c").values()).sum())
        .isCloseTo(200, within(1e-6));
  }

  @Test
  void aFinalDomainThatNoPolicyMeetsIsDroppedWithAWarning() {
    Result result =
        solve(
            job(
                "periods 3",
                "state x = 2 in [0, 5]",
                "control u in [1, 2]",
                "next x = x - u",
                "minimize sum(u)"));

    assertThat(result.objective()).isCloseTo(3, within(1e-8));
    assertThat(result.warnings()).singleElement().asString().contains("after the last period");
  }

  @Test
  void aControlOnAnInventedBoundIsNamed() {
    Result result = solve(job(Problems.file("otpop").text().replace("10, 1000)", "10, 100)")));

    assertThat(result.objective()).isCloseTo(3683.509, within(1e-3));
    assertThat(Findings.find(result.details(), AtBounds.class).orElseThrow().atBounds())
        .contains("p");
  }

  @Test
  void aDefaultStepThatIsUnstableIsShortenedBeforeTheSearch() {
    Job.Builder job =
        job(
            "until 50",
            "state y = 1",
            "state z = 0",
            "control u in [0, 1]",
            "rate y = -30 * (y - u)",
            "rate z = y - 0.1 * z",
            "minimize integral((z - 3)^2 + u^2)");
    Result result = solve(job);

    assertThat(result.evaluations()).isLessThan(100);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.objective())
        .isCloseTo(solve(job.option("time_step", "0.01")).objective(), within(1e-4));
  }

  @Test
  void aChosenStepThatIsTooLongIsKeptAndNamed() {
    Result result =
        solve(job(Problems.file("coarse-step").text().replace("until 200", "until 200 step 1")));

    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("the time step of 1,", "--option time_step=");
  }

  @Test
  void anUnstableStepFailsAndIsNamed() {
    Result result = solve(file("bifunctional").set("h", 1));

    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains("the time step of 1 ", "--option time_step=0.25");
  }

  @Test
  void aChosenGridIsKeptAndItsErrorGiven() {
    Result result = solve(file("headline-error").option("intervals", "40"));

    assertThat(result.objective()).isCloseTo(3.154, within(1e-3));
    assertThat(result.warnings())
        .anyMatch(
            warning -> warning.matches("On this grid the objective is off by about 8\\.\\d%.*"));
  }

  @ParameterizedTest
  @CsvSource({"0.81, 0.453", "0.83, 1.437"})
  void eachSideOfASkibaPointHasItsOwnSteadyState(double start, double end) {
    Result result = solve(file("shallow-lake").set("x0", start));

    SteadyStates all = Findings.find(result.details(), SteadyStates.class).orElseThrow();
    assertThat(all.steadyStates()).hasSize(2);
    assertThat(all.best().approached()).isTrue();
    assertThat(all.best().values().get("x")).isCloseTo(end, within(1e-3));
  }

  @Test
  void theRootOfASumOfSquaresGetsNoStandardErrors() {
    Result result = solve(file("standard-errors").option("standard_errors", "true"));

    StandardErrorReport errors =
        Findings.find(result.details(), StandardErrorReport.class).orElseThrow();
    assertThat(errors.values()).isEmpty();
    assertThat(errors.withheld().orElseThrow()).contains("sum of squares");
  }

  @Test
  void aLimitLeavesNoEvidenceAndAWarning() {
    Result result = solve(Job.of(Problems.DICE).evaluations(200));

    assertThat(evidence(result)).isEqualTo(Evidence.NONE);
    assertThat(result.warnings()).singleElement().asString().contains("ran out of evaluations");
  }

  @Test
  void aSearchThatRanOutDoesNotCallTheModelInfeasible() {
    Result result = solve(file("g21").evaluations(20));

    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains("may well exist");
  }

  @Test
  void chainsAlongARidgeDoNotAgree() {
    Result result =
        solve(
            job("variable a in [-5, 5]", "variable b in [-5, 5]", "minimize (a + b - 1)^2")
                .method("annealing"));

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("ridge"));
  }

  @Test
  void chainsInDifferentValleysDoNotAgree() {
    Result result =
        solve(
            Job.of(ModelSource.builtIn("judge"))
                .method("annealing")
                .option("temperature", "1e-5")
                .option("step", "0.01")
                .option("tolerance", "1e-4")
                .seed(4));

    AnnealingRounds.Round first =
        Findings.find(result.details(), AnnealingRounds.class).orElseThrow().rounds().get(0);
    assertThat(first.agreeing()).isLessThan(first.chains());
  }

  @Test
  void directSaysWhenItStopsAtItsCap() {
    Result result =
        solve(Job.of(Problems.DICE).method("direct").evaluations(65_000).option("polish", "false"));

    assertThat(result.evaluations()).isLessThan(65_000);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("rectangles"));
  }
}
