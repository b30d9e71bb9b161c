package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.bits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.InputException;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Population;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DifferentialEvolutionTest {
  private static Job.Builder dice() {
    return Job.of(Problems.DICE).method("de");
  }

  /** The first batches of a job's first strand, each beside the members that bred it. */
  private static void forGenerations(
      Job job, int count, BiConsumer<List<Candidate>, double[][]> check) {
    Study study = Study.of(job);
    Evaluator evaluator = study.problem().evaluator();
    Strand strand = new Execution(study).open().get(0);
    for (int generation = 0; generation < count && strand.open(); generation++) {
      check.accept(((Population) strand.search()).members(), strand.ask().points());
      strand.tell(evaluator.evaluate(strand.ask()));
    }
  }

  private static BitSet changed(double[] parent, double[] trial) {
    BitSet changed = new BitSet();
    IntStream.range(0, trial.length).filter(i -> trial[i] != parent[i]).forEach(changed::set);
    return changed;
  }

  @Test
  void de2TakesOneRunOfCoordinatesOfGeometricLength() {
    List<Integer> lengths = new ArrayList<>();
    forGenerations(
        dice().option("variant", "de2").build(),
        4,
        (members, trials) -> {
          for (int i = 0; i < members.size(); i++) {
            BitSet changed = changed(members.get(i).point(), trials[i]);
            assertThat(changed.stream().filter(k -> !changed.get((k + 1) % 94)).count())
                .isLessThanOrEqualTo(1);
            lengths.add(changed.cardinality());
          }
        });
    assertThat(lengths.stream().mapToInt(length -> length).average().orElseThrow())
        .isCloseTo(10, within(1.0));
  }

  @Test
  void binomialCrossoverTakesItsShareOfCoordinates() {
    List<Integer> counts = new ArrayList<>();
    forGenerations(
        dice().option("variant", "rand1bin").option("cr", "0.3").build(),
        2,
        (members, trials) ->
            IntStream.range(0, members.size())
                .forEach(
                    i -> counts.add(changed(members.get(i).point(), trials[i]).cardinality())));
    assertThat(counts.stream().mapToInt(count -> count).average().orElseThrow())
        .isCloseTo(1 + 0.3 * 93, within(1.0));
  }

  @Test
  void theDefaultPopulationShrinksAndAnExplicitOneDoesNot() {
    List<Integer> sizes = new ArrayList<>();
    forGenerations(
        dice().evaluations(10_000).build(), 1000, (members, trials) -> sizes.add(trials.length));
    assertThat(sizes)
        .startsWith(200)
        .isSortedAccordingTo(Comparator.reverseOrder())
        .last()
        .matches(size -> size <= 4);
    forGenerations(
        dice().evaluations(10_000).option("population", "50").build(),
        1000,
        (members, trials) -> assertThat(trials.length).isEqualTo(50));
  }

  @ParameterizedTest
  @CsvSource({"1, 2000", "1, 2033", "4, 2000"})
  void aRunThatIsExtendedEqualsALongerOne(int islands, int first) {
    Job.Builder job = dice().option("population", "25").islands(islands).option("export", "true");
    if (islands > 1) {
      job.option("migration", "5");
    }
    Execution shorter = finish(new Execution(Study.of(job.evaluations(first).build())));
    Study longer = Study.of(job.evaluations(4000).build());
    Execution extended = new Execution(longer);
    Archive.load(extended, Archive.save(shorter));
    extended.renewLimits();
    Result result = finish(extended).result(0);
    assertThat(bits(result)).isEqualTo(bits(Solver.solve(longer.job())));
    assertThat((List<?>) result.details().get("population")).hasSize(25 * islands);
  }

  private static Execution finish(Execution execution) {
    Evaluator evaluator = Study.of(dice().build()).problem().evaluator();
    for (List<Strand> open = execution.open(); !open.isEmpty(); open = execution.open()) {
      open.forEach(strand -> strand.tell(evaluator.evaluate(strand.ask())));
    }
    return execution;
  }

  @Test
  void anIslandReceivesTheBestOfTheOneBefore() {
    Study study =
        Study.of(dice().islands(3).option("population", "10").option("migration", "1").build());
    Execution execution = new Execution(study);
    List<Strand> ring = execution.open();
    ring.forEach(strand -> strand.tell(study.problem().evaluator().evaluate(strand.ask())));
    List<Candidate> migrants = ring.stream().map(strand -> strand.search().best()).toList();
    assertThat(execution.open()).hasSize(3);
    for (int i = 0; i < 3; i++) {
      assertThat(((Population) ring.get((i + 1) % 3).search()).members()).contains(migrants.get(i));
    }
  }

  @Test
  void aBudgetThatAllowsNoSearchIsRefusedByName() {
    for (long budget : new long[] {0, -1, 99}) {
      assertThatThrownBy(
              () -> Study.of(dice().option("population", "100").evaluations(budget).build()))
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("stop.evaluations");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "populaton, 10, Did you mean 'population'",
    "population, 3, from 4 to",
    "population, 1e9, from 4 to",
    "variant, de3, Did you mean 'de2'",
    "cr, 0.5, no effect",
    "start, random, local"
  })
  void aWrongOptionIsRefused(String option, String value, String message) {
    assertThatThrownBy(() -> Study.of(dice().option(option, value).build()))
        .hasMessageStartingWith("options." + option)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lshade", "de2", "rand1bin"})
  void reusingTheArraysOfDiscardedPointsChangesNoBit(String variant) {
    // With an equality, a trial can be the best so far and still be rejected.
    Study study =
        Study.of(
            Problems.job(
                    "variable x in [-2, 2]",
                    "variable y in [-2, 2]",
                    "require x^2 + y^2 == 1",
                    "minimize x + 2 * y")
                .method("de")
                .option("variant", variant)
                .build());
    Evaluator evaluator = study.problem().evaluator();
    Strand fresh = new Execution(study).open().get(0);
    Strand reusing = new Execution(study).open().get(0);
    reusing.allowReuseOfPoints();
    Set<double[]> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int generation = 0; generation < 100; generation++) {
      arrays.addAll(List.of(reusing.ask().points()));
      Stream.of(fresh, reusing).forEach(strand -> strand.tell(evaluator.evaluate(strand.ask())));
      assertThat(Archive.save(reusing)).isEqualTo(Archive.save(fresh));
    }
    assertThat((long) arrays.size()).isLessThan(reusing.evaluations() * 3 / 4);
  }
}
