package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Response;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.findings.Noise;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.EvaluationTable;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What auto and trust-region do with a program, for which equations stand in here. */
class ProgramSearchTest {
  /** The decisions and constraints of a model, and the objective that the program computes. */
  private static final class Program {
    final String head;
    final Evaluator objective;
    final List<double[]> calls = new ArrayList<>();
    final StringBuilder table = new StringBuilder();
    double noise;
    int tampered = -1;
    boolean restores;

    Program(String head, String objective) {
      this.head = head.replace("; ", "\n");
      this.objective =
          Study.of(Problems.job(this.head, "minimize " + objective).build()).problem().evaluator();
    }

    Job.Builder job() {
      return Problems.job(head, "minimize external(\"f\")");
    }

    Result solve(Job.Builder job) {
      Study study = Study.of(job.build());
      Evaluator equations = study.problem().evaluator();
      calls.clear();
      table.replace(0, table.length(), study.evaluationTable().header());
      Execution run = new Execution(study);
      for (List<Strand> open = run.open(); !open.isEmpty(); open = run.open()) {
        Strand strand = open.get(0);
        double[] point = strand.ask().points()[0];
        long seed = study.programSeed(strand.number(), strand.evaluations());
        double cost =
            objective.score(point).cost()
                + noise * new Seed(seed).stream("noise", 0).normal()
                - (calls.size() == tampered ? 1e3 : 0);
        Response response =
            equations
                .outcomes(new Batch.Responses(new double[][] {point}))
                .get(0)
                .answered(cost, new double[0], new double[0], 0);
        table.append(
            study
                .evaluationTable()
                .line(new EvaluationTable.Place(0, 0, calls.size()), seed, point, response, ""));
        calls.add(point);
        strand.tell(new double[][] {response.pack()});
        if (restores) {
          byte[] saved = Archive.save(run);
          run = new Execution(study);
          Archive.load(run, saved);
        }
      }
      return run.result(0);
    }
  }

  private static Program rosenbrock() {
    return new Program(
        "variable x[i] in [-5, 10] for i in 1..3",
        "sum(100 * (x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..2)");
  }

  private static Program bowl() {
    return new Program(
        "variable x in [-2, 3]; variable y in [-2, 3]", "(x - 1)^2 + 2 * (y + 0.5)^2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
     variable x in [0, 1] | (6 * x - 2)^2 * sin(12 * x - 4) | -6.02074005577
     variable x in [-2, 2]; variable y in [-2, 2]; require x^2 + y^2 == 2 | (x - 2)^2 + (y - 2)^2 | 2
     variable x in [0, 2e6]; variable y in [0, 1] | (x - 1000017)^2 + (y - 2e-6)^2 + (x * y - 2.000034)^2 | 0
     variable x in [-2, 3]; variable y in [-2, 3] | if(x + y > 1, 0 / 0, (x - 1)^2 + (y - 1)^2) | 0.5
     variable x[i] in [-4, 6] for i in 1..2 | sum(x[i]^2 + 10 - 10 * cos(2 * pi * x[i]) for i in 1..2) | 0
     variable x[i] in [-4, 6] for i in 1..2 | sum(abs(x[i] - i / 3) for i in 1..2) | 0
     integer n in [0, 20]; variable x in [0, 5] | (n - 7.3 - x)^2 + (x - 1.2)^2 + 0.01 * n | 0.205
     variable x; variable y | (x - 300)^2 + (y - 1)^2 | 0
     """)
  void autoFindsTheOptimumAndStops(String head, String objective, double optimum) {
    Program program = new Program(head, objective);
    Result result = program.solve(program.job());
    assertThat(result.objective()).isCloseTo(optimum, within(1e-5));
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.stop()).isEqualTo("agreement");
  }

  @Test
  void aSmoothValleyTakesFarFewerEvaluationsThanAPopulationNeeds() {
    Program program = rosenbrock();
    long population = program.solve(program.job().method("cmaes").target(1e-4)).evaluations();
    assertThat(program.solve(program.job().option("parallel", "1").target(1e-4)).evaluations())
        .isLessThan(population / 3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void aSearchThatIsRestoredAtEveryStepEqualsAnUnbrokenOne(double noise) {
    Program program =
        new Program(
            "integer n in [0, 3]; variable x in [-4, 6]; require x + n >= 0.2",
            "x^2 - 10 * cos(2 * pi * x) + n");
    program.noise = noise;
    List<Object> unbroken = Problems.bits(program.solve(program.job().evaluations(500)));
    program.restores = true;
    assertThat(Problems.bits(program.solve(program.job().evaluations(500)))).isEqualTo(unbroken);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 30})
  void anOutcomeAffectsNoPointUntilSoManyLater(int parallel) {
    Program program = rosenbrock();
    Job.Builder job = program.job().option("parallel", Integer.toString(parallel)).evaluations(110);
    program.solve(job);
    List<double[]> usual = List.copyOf(program.calls);
    program.tampered = 40;
    program.solve(job);
    int first =
        IntStream.range(0, 110)
            .filter(i -> !Arrays.equals(usual.get(i), program.calls.get(i)))
            .findFirst()
            .orElseThrow();
    assertThat(first).isGreaterThanOrEqualTo(40 + parallel);
  }

  @Test
  void aNoisyObjectiveIsAFreshMeanWithItsError() {
    Program program = bowl();
    program.noise = 0.1;
    Result result = program.solve(program.job());
    Noise noise = Findings.find(result.details(), Noise.class).orElseThrow();
    double truth =
        program
            .objective
            .score(new double[] {Problems.value(result, "x"), Problems.value(result, "y")})
            .cost();
    assertThat(result.stop()).isEqualTo("agreement");
    assertThat(truth).isLessThan(0.03);
    assertThat(noise.standardError().orElseThrow())
        .isCloseTo(0.1 / Math.sqrt(noise.draws()), withinPercentage(40));
    assertThat(result.objective())
        .isCloseTo(truth, within(4 * noise.standardError().orElseThrow()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"de", "trust-region"})
  void otherMethodsWarnOfNoiseUnlessTheSeedIsCommon(String method) {
    Program program = bowl();
    program.noise = 0.1;
    assertThat(program.solve(program.job().method(method).evaluations(100)).warnings())
        .anyMatch(warning -> warning.contains("noisy"));
    assertThat(
            program
                .solve(program.job().method(method).evaluations(100).option("common_seed", "true"))
                .warnings())
        .isEmpty();
  }

  @Test
  void aWarmStartSavesEvaluationsAndIsNotBelievedBlindly() {
    Program program = rosenbrock();
    long cold = program.solve(program.job().target(1e-12)).evaluations();
    program.solve(program.job().target(1e-2));
    DataFile earlier = new DataFile("evaluations.csv", program.table.toString());
    assertThat(program.solve(program.job().warmStart(earlier).target(1e-12)).evaluations())
        .isLessThan(cold / 2);

    Program changed = new Program(program.head, "1 + sum((x[i] - 2)^2 for i in 1..3)");
    Result result = changed.solve(changed.job().warmStart(earlier));
    assertThat(result.objective()).isCloseTo(1, within(1e-9));
    assertThat(result.warnings()).singleElement().asString().contains("no longer gives");
  }

  @Test
  void aWarmStartNeedsOnlyDecisionsAndObjectives() {
    Program program = bowl();
    program.solve(
        program
            .job()
            .method("de")
            .evaluations(40)
            .warmStart(new DataFile("w.csv", "y;x;objective\n-0,5;1;0\n0;9;-1\n0;0;1,5\n")));
    assertThat(program.calls.get(2)).containsExactly(1, -0.5);
    assertThatThrownBy(
            () ->
                program.solve(program.job().warmStart(new DataFile("w.csv", "x,objective\n1,0\n"))))
        .hasMessageContaining("no column 'y'");
  }

  @Test
  void aPlateauIsNoEvidence() {
    Program program = new Program("variable x in [0, 1]", "if(abs(x - 0.123) < 1e-12, 0, 1)");
    assertThat(program.solve(program.job().method("trust-region")).warnings())
        .singleElement()
        .asString()
        .contains("plateau");
  }

  @Test
  void theMethodTakesEquationsToo() {
    Result result =
        Solver.solve(
            Problems.job(
                    "periods 4",
                    "control u in [0, 2]",
                    "require sum(u) <= 4",
                    "maximize sum(ln(1 + u))")
                .method("trust-region")
                .build());
    assertThat(result.objective()).isCloseTo(4 * Math.log(2), within(1e-8));
  }
}
