package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.findings.LocalOptima;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each test fails if the step that gives a method its name is taken out. */
class DefiningStepsTest {
  /** A bowl whose guess is its bottom, so that no trial ever succeeds. */
  private static final String AT_BOTTOM = "variable x in [-1, 1] guess 0\nminimize x^2";

  private record Generation(List<double[]> members, double[][] trials) {}

  /** The first batches that a job's first search asks for, each with the members that it had. */
  private static List<Generation> generations(Job.Builder job, int count) {
    Study study = Study.of(job.build());
    Evaluator evaluator = study.problem().evaluator();
    Strand strand = new Execution(study).open().get(0);
    List<Generation> generations = new ArrayList<>();
    while (generations.size() < count && strand.open()) {
      List<Candidate> members =
          strand.search() instanceof Population own ? own.members() : List.of();
      generations.add(
          new Generation(members.stream().map(Candidate::point).toList(), strand.ask().points()));
      strand.tell(evaluator.evaluate(strand.ask()));
    }
    return generations;
  }

  private static double[] firstCoordinates(List<Generation> generations) {
    return generations.stream()
        .flatMap(each -> Stream.of(each.trials()))
        .mapToDouble(trial -> trial[0])
        .toArray();
  }

  private static double deviation(double[] values, int from, int to) {
    return Math.sqrt(Arrays.stream(values, from, to).map(x -> x * x).average().orElseThrow());
  }

  private static Job.Builder bowl(int n) {
    return job(Problems.variables(n, -1, 1), "minimize " + Problems.sum(n, "x#^2"));
  }

  @Test
  void de2PullsEachMemberTowardsTheBest() {
    Job.Builder job =
        bowl(3)
            .method("de")
            .option("variant", "de2")
            .option("f", "0")
            .option("cr", "1")
            .option("lambda", "0.25");
    Generation bred = generations(job, 2).get(1);
    for (int i = 0; i < bred.trials().length; i++) {
      for (int k = 0; k < 3; k++) {
        assertThat(bred.trials()[i][k])
            .isCloseTo(
                0.75 * bred.members().get(i)[k] + 0.25 * bred.members().get(0)[k], within(1e-15));
      }
    }
  }

  @Test
  void rand1AddsTheDifferenceOfTwoOtherMembersToAThird() {
    Job.Builder job =
        bowl(1)
            .method("de")
            .option("variant", "rand1bin")
            .option("f", "1e-3")
            .option("population", "4");
    Generation bred = generations(job, 2).get(1);
    double[] x = bred.members().stream().mapToDouble(member -> member[0]).toArray();
    for (int i = 0; i < 4; i++) {
      List<Double> allowed = new ArrayList<>();
      for (int a = 1; a < 4; a++) {
        int b = a % 3 + 1;
        double difference = x[(i + b) % 4] - x[(i + b % 3 + 1) % 4];
        allowed.addAll(
            List.of(x[(i + a) % 4] + 1e-3 * difference, x[(i + a) % 4] - 1e-3 * difference));
      }
      double trial = bred.trials()[i][0];
      assertThat(allowed).anyMatch(value -> Math.abs(value - trial) < 1e-15);
    }
  }

  @Test
  void globalSearchesOnceFromEachClusterAndNotFromEachPoint() {
    Result result = Solver.solve(bowl(2).method("global").option("selected", "20").build());
    List<LocalOptima.Optimum> optima = Problems.finding(result, LocalOptima.class).optima();
    assertThat(optima.stream().mapToInt(LocalOptima.Optimum::count).sum()).isBetween(1, 9);
  }

  @Test
  void multistartDescendsFromEachOfItsPoints() {
    Job.Builder wells =
        job("variable x in [-2, 2]", "minimize (x^2 - 1)^2 + 0.1 * x").method("multistart");
    List<LocalOptima.Optimum> optima =
        Problems.finding(Solver.solve(wells.build()), LocalOptima.class).optima();
    assertThat(optima).hasSize(2).allMatch(well -> well.count() > 20);
  }

  @Test
  void annealingHeatsUntilItsStepsSpanTheBox() {
    Job.Builder job = job(AT_BOTTOM).method("annealing").option("adjustments", "100");
    double[] trials = firstCoordinates(generations(job, 1500));
    // Uniform trials would have 0.58, and a chain that stayed cold about 0.1.
    assertThat(deviation(trials, 1000, 1500)).isGreaterThan(0.35);
  }

  @Test
  void icrsStepsByAShareOfTheRoomAndHalvesThatAfterARunOfFailures() {
    Job.Builder job = job(AT_BOTTOM).method("icrs").option("k1", "0.1").option("ne", "1000");
    double[] trials = firstCoordinates(generations(job, 100));
    assertThat(deviation(trials, 200, 1000)).isCloseTo(0.1, within(0.01));
    assertThat(deviation(trials, 1200, 2000)).isCloseTo(0.05, within(0.005));
  }

  @Test
  void luusJaakolaContractsItsRegionAndRestoresItForTheNextPass() {
    Job.Builder job =
        job(AT_BOTTOM)
            .method("luus-jaakola")
            .option("contraction", "0.5")
            .option("iterations", "3")
            .option("population", "500");
    List<Generation> generations = generations(job, 6);
    assertThat(
            generations.subList(1, 6).stream()
                .mapToDouble(
                    each ->
                        DoubleStream.of(firstCoordinates(List.of(each)))
                            .map(Math::abs)
                            .max()
                            .orElseThrow())
                .toArray())
        .containsExactly(new double[] {1, 0.5, 0.25, 0.85, 0.425}, within(0.02));
  }

  @Test
  void theForecasterLearnsWhatTheOptimizerDoes() {
    Job.Builder job =
        job(
                "state x = 1",
                "control u in [-1, 1]",
                "control w in [0, 1]",
                "forecast z of w",
                "rate x = u",
                "discount 0.05",
                "minimize integral(x^2 + u^2 + (w - 0.2 - z / 2)^2)")
            .method("equilibrium")
            .option("grid", "uniform")
            .option("intervals", "3")
            .option("finish", "false")
            .option("generations", "1500");
    assertThat(Solver.solve(job.build()).best().orElseThrow().quantity("w").value())
        .isCloseTo(0.4, within(0.02));
  }

  /**
   * Ten points settle a quadratic in three decisions. Steps on slopes alone would only creep up to
   * its minimum.
   */
  @Test
  void trustRegionStepsOntoTheMinimumOfItsQuadraticModel() {
    Job.Builder job =
        job(
                Problems.variables(3, -1, 2),
                "minimize (x1 - 0.3)^2 + 2 * (x2 - 0.6 + x1 / 2)^2 + 3 * (x3 - 0.1)^2")
            .method("trust-region")
            .option("parallel", "1")
            .evaluations(30)
            .target(1e-16);
    assertThat(Solver.solve(job.build()).stop()).isEqualTo("target");
  }
}
