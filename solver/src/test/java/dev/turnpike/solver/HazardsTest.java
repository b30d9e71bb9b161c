package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.finding;
import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Branches;
import dev.turnpike.model.findings.Hazards;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees of hazards, against reference values, closed forms, and the same trees written out. */
class HazardsTest {
  private static final ModelSource DICE = ModelSource.builtIn("dice-1994-hazard");

  private static Result solved(Job.Builder job) {
    Result result = Solver.solve(job.build());
    assertThat(result.status()).as(result.message()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.warnings()).isEmpty();
    return result;
  }

  private static double[] path(Result result, String name) {
    return result.best().orElseThrow().quantity(name).values();
  }

  @Test
  void tiny() {
    ModelSource tiny = Problems.file("hazard-tiny");
    Result result = solved(Job.of(tiny));
    assertThat(result.objective()).isCloseTo(2.0511316896, within(1e-10));
    assertThat(value(result, "e")).isCloseTo(0.523362, within(1e-6));
    assertThat(value(result, "e[tipped=1]")).isCloseTo(0.288077, within(1e-6));
    assertThat(finding(result, Hazards.class).hazards().get("tipped").cumulative())
        .containsExactly(new double[] {0, 0.1, 0.228103, 0.375248}, within(1e-6));
    Model model = Model.compile(tiny, Map.of());
    assertThat(model.evaluate(Map.of("e", new double[] {0.5})).objective())
        .isCloseTo(1.7792368784, within(1e-10));
    assertThat(model.evaluate(result.best().orElseThrow().decisions()).objective())
        .isEqualTo(result.objective());
  }

  @ParameterizedTest
  @CsvSource({"Infinity, 17.2596313807, 0.320205", "1000, 17.2296327444, 0.341234"})
  void small(double limit, double objective, double abatement) {
    Result result =
        solved(
            Job.of(Problems.file("hazard-small"))
                .set("max_carbon", limit)
                .option("branches", "all"));
    assertThat(result.objective()).isCloseTo(objective, within(1e-9));
    assertThat(value(result, "mu")).isCloseTo(abatement, within(1e-6));
    List<Branches.History> branches = finding(result, Branches.class).branches();
    assertThat(branches)
        .hasSize(19)
        .allMatch(
            each ->
                DoubleStream.of(each.paths().orElseThrow().get("M"))
                    .allMatch(carbon -> carbon <= limit + 3e-9));
    assertThat(branches.stream().mapToDouble(Branches.History::probability).sum())
        .isCloseTo(
            finding(result, Hazards.class).hazards().get("collapsed").cumulative()[19],
            within(1e-14));
  }

  @Test
  void dice() {
    Result result = solved(Job.of(DICE).option("branches", "1975"));
    assertThat(result.objective()).isCloseTo(26399.0693575, within(1e-6));
    assertThat(value(result, "welfare")).isEqualTo(result.objective());
    assertThat(value(result, "mu")).isCloseTo(0.076356, within(1e-6));
    assertThat(path(result, "scc")[0]).isCloseTo(2.97511, within(1e-5));
    assertThat(path(result, "scc")[6]).isCloseTo(13.9485, within(1e-4));
    assertThat(finding(result, Hazards.class).hazards().get("collapsed").cumulative()[13])
        .isCloseTo(0.276209, within(1e-6));
    Branches.History impossible = finding(result, Branches.class).branches().get(0);
    assertThat(impossible.probability()).isZero();
    assertThat(impossible.paths().orElseThrow().get("mu")[1])
        .isEqualTo(value(result, "mu[collapsed=1975]"))
        .isCloseTo(0.077789, within(1e-6));
    assertThat(solved(Job.of(DICE).set("hazard_rate", 0)).objective())
        .isCloseTo(26410.9089821, within(1e-6));
  }

  /** One node of the model below and all after it, with a variable for each control. */
  private static void writeOut(
      List<String> lines, String node, int t, int a, int b, String hazard) {
    lines.add("variable e# in [0, 2]\nrequire M# <= 2.2".replace("#", node));
    String value = "V# = ln(0.1 + e#) - (0.1 + 0.4 * " + a + " + 0.2 * " + b + ") * M#";
    for (int firing = 0; firing < 4 && t < 3; firing++) {
      int newA = firing & 1;
      int newB = firing >> 1;
      if (a * newA + b * newB == 0) {
        String child = node + firing;
        String p = "(" + hazard.replace("M", "M#") + ")";
        String q = "(0.1 * e# + 0.3 * " + a + ")";
        value +=
            " + 0.9 * "
                + (a == 1 ? "1" : newA == 1 ? p : "(1 - " + p + ")")
                + " * "
                + (b == 1 ? "1" : newB == 1 ? q : "(1 - " + q + ")")
                + " * V"
                + child;
        lines.add("M" + child + " = 0.9 * M" + node + " + e" + node);
        writeOut(lines, child, t + 1, a + newA, b + newB, hazard);
      }
    }
    lines.add(value.replace("#", node));
  }

  /** With the second hazard, the best trunk stays exactly on its kink. */
  @ParameterizedTest
  @ValueSource(strings = {"1 - exp(-0.2 * M)", "0.45 * max(0, M - 1.2) * 2"})
  void twoEventsAndALimitEqualTheTreeWrittenOut(String hazard) {
    List<String> lines = new ArrayList<>(List.of("M0 = 0.5", "maximize V0"));
    writeOut(lines, "0", 0, 0, 0, hazard);
    Result tree =
        solved(
            job(
                "periods 4",
                "control e in [0, 2]",
                "state M = 0.5",
                "next M = 0.9 * M + e",
                "event a with probability " + hazard,
                "event b with probability 0.1 * e + 0.3 * a",
                "require M <= 2.2",
                "maximize sum(0.9^t * (ln(0.1 + e) - (0.1 + 0.4 * a + 0.2 * b) * M))"));
    assertThat(tree.objective())
        .isCloseTo(Solver.solve(job(String.join("\n", lines)).build()).objective(), within(1e-7));
    assertThat(path(tree, "e[a=1,b=2]")).hasSize(2);
  }

  @Test
  void aPolicyThatStaysJustBelowTheHazardIsThatOfALimit() {
    String economy = "periods 8\ncontrol e in [0, 2]\nstate T = 0.5\nnext T = 0.9 * T + 0.3 * e\n";
    Result risky =
        solved(
            job(
                economy,
                "event tip with probability min(1, 0.8 * max(0, T - 1))",
                "maximize sum(0.95^t * (ln(0.1 + e) - 20 * tip))"));
    assertThat(risky.objective())
        .isCloseTo(
            solved(job(economy, "require T <= 1 when t < 7", "maximize sum(0.95^t * ln(0.1 + e))"))
                .objective(),
            within(1e-6));
  }

  @Test
  void aCakeIsEatenFasterByOneWhoMayDie() {
    Result result =
        solved(
            job(
                "periods 10",
                "control c in [0, 100]",
                "state S = 10 in [0, inf]",
                "event dead with probability 0.1",
                "next S = S - c",
                "maximize sum(0.95^t * (1 - dead) * sqrt(c))"));
    double ratio = Math.pow(0.95 * 0.9, 2);
    assertThat(value(result, "c"))
        .isCloseTo(10 * (1 - ratio) / (1 - Math.pow(ratio, 10)), within(1e-6));
  }

  @Test
  void anEqualityHoldsOnEveryBranch() {
    Result result =
        solved(
            job(
                "periods 2",
                "control u",
                "state x = 0",
                "event h with probability 0.2",
                "next x = x + u * (1 - 0.5 * h)",
                "require final(next(x)) == 1",
                "minimize sum(u^2)"));
    assertThat(result.objective()).isCloseTo(1.6 / 2.6, within(1e-8));
  }

  /**
   * Before the event only x = -1 is a good place to be, and after it only x = 1, though each is a
   * local optimum in both.
   */
  @Test
  void eachBranchGetsItsOwnBestValley() {
    Result result =
        solved(
            job(
                "periods 4",
                "control x in [-2, 2]",
                "event h with probability 0.3",
                "minimize sum((x^2 - 1)^2 + 0.1 * (1 - 2 * h) * sin(pi * x / 2))"));
    assertThat(result.objective()).isCloseTo(-0.4, within(1e-9));
  }

  @Test
  void lagsAndSetsCostNothing() {
    Result result =
        solved(
            job(
                "periods 3",
                "set regions = north, south",
                "control u[r] in [0, 9] for r in regions",
                "event h with probability 0.5",
                "before h = 0",
                "minimize sum(sum((u[r] - 1)^2 for r in regions) + lag(h))"));
    assertThat(result.objective()).isCloseTo(0.5, within(1e-12));
    assertThat(value(result, "u[south][h=2]")).isCloseTo(1, within(1e-9));
  }

  @Test
  void aRunThatIsRestoredAtEveryStepHasTheSameBits() {
    Job job = Job.of(Problems.file("hazard-small")).set("max_carbon", 1000).build();
    assertThat(Problems.bits(Problems.solveWithRestores(job)))
        .isEqualTo(Problems.bits(Solver.solve(job)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    control u in [0, 1]; event h with probability 0.1; require M <= 6.5; maximize sum(u) | INFEASIBLE | at 4, with h=1
    control u in [0, 1]; event h with probability M; maximize sum(u * h) | FAILED | the probability of h is 5
    control u in [0, inf]; event h with probability 0.1; maximize sum(u) | FAILED | unbounded
    """)
  void aModelWithoutAnAnswerSaysWhy(String lines, Status status, String cause) {
    Result result =
        Solver.solve(
            job("periods 5", "state M = 5", "next M = M + u + h", lines.replace("; ", "\n"))
                .build());
    assertThat(result.status()).isEqualTo(status);
    assertThat(result.message()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    periods 3; maximize ln(sum(u)) | test:4 | weighted total
    periods 3; minimize peak(u + h) | test:4 | weighted total
    periods 3; maximize sum(u); require sum(u) <= 1 | test:5 | cannot be on a sum
    periods 3; maximize sum(u); event e[i] with probability 0.1 for i in 1..3 | test:5 | limit of 3
    periods 1500; maximize sum(u) | test:3 | limit of 1,000,000
    periods 3; maximize sum(u); event e when u > 1 | test:5 | with 'when'
    periods 3; maximize sum(u); variable v | test:5 | only real controls
    periods 3; maximize external("sim") | test:4 | external
    state x = 0; rate x = u; maximize integral(u) | test:4 | continuous time
    periods 3; maximize sum(u); shock e ~ normal(0, 1) | test:5 | 'periods inf'
    """)
  void aMistakeIsNamed(String lines, String place, String cause) {
    assertThatThrownBy(
            () ->
                solved(
                    job(
                        "control u in [0, 1]",
                        "event h with probability 0.1",
                        lines.replace("; ", "\n"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, cause);
  }
}
