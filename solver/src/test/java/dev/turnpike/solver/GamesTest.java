package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.finding;
import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.data.DataFiles;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.syntax.Statement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nash equilibria, against values that were found by other routes. */
class GamesTest {
  private static final Path RICE = Path.of("../../shared/models/rice-2010.model");
  private static final String PAIR = "variable x in [0, 1]\nvariable y in [0, 1]";

  private static Result solve(Job.Builder job) {
    return Solver.solve(job.build());
  }

  private static Map<String, Payoffs.Payoff> players(Result result) {
    return finding(result, Payoffs.class).players();
  }

  private static Job.Builder with(ModelSource model, String flag) {
    Job.Builder job = Job.of(model);
    if (flag == null) {
      return job;
    }
    String[] set = flag.split("=", -1);
    return set.length == 2
        ? job.set(set[0], Double.parseDouble(set[1]))
        : job.coalition(List.of(flag.split(" ", -1)));
  }

  private static void assertEquilibrium(Result result, double... payoffs) {
    assertThat(result.status()).as(result.message()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.warnings()).isEmpty();
    assertThat(players(result).values().stream().mapToDouble(Payoffs.Payoff::objective).toArray())
        .containsExactly(payoffs, within(1e-5));
    assertThat(players(result).values()).allMatch(each -> each.gain().orElseThrow() < 1e-8);
    assertThat(result.objective()).isCloseTo(DoubleStream.of(payoffs).sum(), within(5e-5));
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    ", 576 361 196 81 0",
    "cost[e]=28, 529 324 169 64 25",
    "b a, 826.5625 351.5625 189.0625 0"
  })
  void cournot(String flag, String payoffs) {
    assertEquilibrium(solve(with(Problems.file("cournot"), flag)), numbers(payoffs));
  }

  @ParameterizedTest
  @CsvSource({
    ", 117.51355 135.94304 289.51646 313.95235 508.80648 754.18050",
    "usa europe china, 543.01906 314.28942 509.63758 754.66723",
    "all, 2126.39929"
  })
  void sixRegions(String flag, String payoffs) {
    assertEquilibrium(solve(with(ModelSource.builtIn("six-regions"), flag)), numbers(payoffs));
  }

  private static ModelSource rice() throws IOException {
    assumeTrue(Files.exists(RICE), "RICE-2010's data are not part of the project");
    ModelSource model = new ModelSource("rice", Files.readString(RICE));
    for (Statement.FileName file : DataFiles.named(Frontend.namingFiles(model))) {
      model =
          model.withFile(
              file.path(),
              new DataFile(file.path(), Files.readString(RICE.resolveSibling(file.path()))));
    }
    return model;
  }

  @Test
  void riceHasItsPublishedWelfareOnTheBasePath() throws IOException {
    Result result = solve(Job.of(rice()).set("base", 1));
    assertThat(result.objective()).isCloseTo(2301.517999, within(5e-7));
    assertThat(players(result).get("US").objective()).isCloseTo(660.226194, within(5e-7));
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    ", 2305.056834, 660.513498",
    "US EU China, 2306.021408, 660.524884",
    "all, 2309.620960, 660.731735"
  })
  void rice(String flag, double sum, double american) throws IOException {
    Result result = solve(with(rice(), flag));
    assertThat(result.objective()).isCloseTo(sum, within(1e-5));
    assertThat(value(result, "W[US]")).isCloseTo(american, within(1e-5));
    assertThat(players(result).values()).allMatch(each -> each.gain().orElseThrow() < 1e-8);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aCoalitionTakesThePlaceOfItsFirstMember() {
    Result result = solve(Job.of(Problems.file("cournot")).coalition(List.of("d", "b")));
    assertThat(players(result).keySet()).containsExactly("a", "b+d", "c", "e");
  }

  @Test
  void aGameWithoutAnEquilibriumFailsAndSaysWhoGains() {
    Result result = solve(Job.of(Problems.file("chase")));
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.stop()).isEqualTo("diverged");
    assertThat(result.message()).containsPattern("(seeker|hider) gains most");
    assertThat(result.best()).isPresent();
    assertThat(
            players(result).values().stream().mapToDouble(each -> each.gain().orElseThrow()).sum())
        .isGreaterThanOrEqualTo(0.25);
  }

  @Test
  void aLargePlayerDoesNotHideASmallOnesGain() {
    assertThat(
            solve(
                    job(
                        PAIR,
                        "variable z in [0, 1]",
                        "player large maximizes 1e12 - z^2 with z",
                        "player seeker maximizes -(x - y)^2 with x",
                        "player hider maximizes (x - y)^2 with y"))
                .stop())
        .isEqualTo("diverged");
  }

  @Test
  void theCertificateFindsAResponseInAnotherValley() {
    Job.Builder job =
        job(
            "variable x in [-2, 2] guess -1",
            "variable y in [-2, 2] guess -1",
            "player a minimizes (x^2 - 1)^2 - 0.1 * x with x",
            "player b minimizes (y - x)^2 with y");
    assertThat(value(solve(job), "y")).isCloseTo(1.0122731, within(1e-6));
    Result local = solve(job.method("local"));
    assertThat(value(local, "y")).isNegative();
    assertThat(Problems.evidence(local)).isEqualTo("none");
  }

  /** Simultaneous or plain responses spiral away from this one, and all payoffs are 0 there. */
  @Test
  void anUnstableEquilibriumIsFoundExactly() {
    Result result =
        solve(
            job(
                "variable x in [-100, 300]",
                "variable y in [-100, 300]",
                "player a minimizes (x - 1.1 * y - 1)^2 with x",
                "player b minimizes (y + 1.1 * x - 2)^2 with y"));
    assertEquilibrium(result, 0, 0);
    assertThat(value(result, "x")).isCloseTo(3.2 / 2.21, within(1e-8));
    assertThat(Problems.evidence(result)).isEqualTo("convex");
  }

  /** Each of n spends (n - 1) / n^2 of the prize. */
  @Test
  void aContestWithoutUpperBounds() {
    Result result =
        solve(
            job(
                "variable e[i] in [0, inf] for i in 1..4",
                "total = sum(e[i] for i in 1..4)",
                "player i maximizes 1600 * e[i] / total - e[i] with e[i] for i in 1..4"));
    assertEquilibrium(result, 100, 100, 100, 100);
    assertThat(players(result)).containsKeys("1", "4");
  }

  @Test
  void aStartAtWhichNoPlayerAloneCanMakeTheModelDefined() {
    Result result =
        solve(
            job(
                "variable h[i] in [0, 10] for i in 1..3",
                "left = 1 - sum(h[i] for i in 1..3)",
                "player fisher[i] maximizes ln(h[i]) + ln(left) with h[i] for i in 1..3"));
    assertEquilibrium(result, Math.log(1.0 / 16), Math.log(1.0 / 16), Math.log(1.0 / 16));
  }

  @Test
  void aSharedLimitThatBindsIsWarnedOfAndAPrivateOneIsNot() {
    String game = PAIR + "\nplayer a maximizes x with x\nplayer b maximizes y with y\n";
    Result shared = solve(job(game + "require x + y <= 0.8"));
    assertThat(shared.objective()).isCloseTo(0.8, within(1e-9));
    assertThat(shared.warnings())
        .singleElement()
        .asString()
        .contains("'x + y <= 0.8'", "one of many");
    assertEquilibrium(
        solve(job(game + "require x + y <= 5\nrequire y <= 0.2\nrequire x <= 0.1")), 0.1, 0.2);
    assertThat(solve(job(game + "require x + y >= 3")).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void entryInWholeNumbers() {
    Result result =
        solve(
            job(
                "integer enters[i] in [0, 1] for i in 1..5",
                "firms = sum(enters[i] for i in 1..5)",
                "player i maximizes enters[i] * (100 / (firms + 1)^2 - 5) with enters[i] for i in 1..5"));
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(value(result, "firms")).isEqualTo(3);
  }

  /** Each emits a - (T - t), so the stock ends at 2 (aT - T^2 / 2). */
  @Test
  void aDifferentialGameWithAFiniteHorizon() {
    Result result =
        solve(
            job(
                "until 1",
                "control e[i] in [0, 5] for i in 1..2",
                "state P = 0",
                "rate P = e[1] + e[2]",
                "player i maximizes integral(3 * e[i] - e[i]^2 / 2 - P) with e[i] for i in 1..2",
                "report stock = final(P)"));
    assertThat(result.warnings()).isEmpty();
    assertThat(value(result, "stock")).isCloseTo(5, within(1e-6));
  }

  @Test
  void onePlayerMayOwnAFamily() {
    for (String owned : List.of("x", "x[i] for i in 1..3")) {
      assertEquilibrium(
          solve(
              job(
                  "variable x[i] in [0, 9] for i in 1..3",
                  "variable y in [0, 1]",
                  "player a minimizes sum((x[k] - k * y)^2 for k in 1..3) + y with " + owned,
                  "player b minimizes 1 - y with y")),
          1,
          0);
    }
  }

  @Test
  void aRunThatIsRestoredAtEveryStepHasTheSameBits() {
    Job job =
        job(
                "periods 4",
                "control h[i] in [0, 10] for i in 1..2",
                "state S = 1",
                "next S = 1.2 * (S - h[1] - h[2])",
                "player i maximizes sum(ln(h[i]) + ln(S - h[1] - h[2])) with h[i] for i in 1..2")
            .build();
    Result unbroken = Solver.solve(job);
    Result restored = Problems.solveWithRestores(job);
    assertThat(unbroken.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(Problems.bits(restored)).isEqualTo(Problems.bits(unbroken));
    assertThat(players(restored)).isEqualTo(players(unbroken));
  }

  @Test
  void aLimitLeavesTheGainsOutAndWarns() {
    Result result = solve(Job.of(Problems.file("cournot")).evaluations(100));
    assertThat(players(result).values()).allMatch(each -> each.gain().isEmpty());
    assertThat(result.warnings()).singleElement().asString().contains("may not be an equilibrium");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
     player a maximizes x with x | test:2 | no player chooses 'y'
     player a maximizes x with x, y; player b maximizes y with y | test:4 | 'y' belongs to both a and b
     player a maximizes x with x; player b minimizes y with y | test:4 | one player maximizes and another minimizes
     player a maximizes x with x; player a maximizes y with y | test:4 | already has a payoff on line 3
     player a maximizes x with x, y; minimize y | test:4 | has no objective of its own
     z = 2 * y; player a maximizes x with x, z | test:4 | 'z' is not a decision
     player a maximize x with x, y | test:3 | 'maximizes' or 'minimizes'
     player a maximizes x | test:3 | 'with'
     player a maximizes external("sim") with x, y | test:3 | cannot come from a program
     periods 3; player a maximizes x with x; player b maximizes t * y with y | test:5 | must be one number
     state k = 1; rate k = x; discount 0.1; player a maximizes integral(k) with x, y | test:6 | infinite horizon
     variable z[i] for i in 1..101; player i maximizes z[i] with z[i] for i in 1..101 | test:4 | limit of 100
     """)
  void aMistakeInTheModelIsNamed(String lines, String place, String cause) {
    assertThatThrownBy(() -> solve(job(PAIR, lines.replace("; ", "\n"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void whatDoesNotFitAGameIsRefused() {
    Supplier<Job.Builder> game = () -> Job.of(Problems.file("cournot"));
    Map.of(
            "no player 'z'", game.get().coalition(List.of("a", "z")),
            "in two coalitions",
                game.get().coalition(List.of("a", "b")).coalition(List.of("b", "c")),
            "this model has none", Job.of(Problems.DICE).coalition(List.of("a")),
            "de does not solve a game", game.get().method("de"),
            "srsp does not solve a game", game.get().method("srsp"),
            "to stop at", game.get().target(1),
            "to compare", game.get().compare(new Comparison(List.of("auto"), 2, 1e-4)),
            "uncertain parameters",
                game.get()
                    .uncertain(
                        new Uncertainty(
                            Map.of("cost[a]", List.of(1.0, 2.0)),
                            List.of(),
                            Map.of(),
                            0,
                            OptionalDouble.empty(),
                            false)))
        .forEach(
            (cause, job) ->
                assertThatThrownBy(() -> solve(job))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}
