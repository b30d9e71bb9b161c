package dev.turnpike.solver.ga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.Seed;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GenesisTest {
  private static final Box BOX =
      new Box(new double[] {-1, 0, 0}, new double[] {6, 1, 4}, new int[] {2}, new double[3], false);

  private static GaSettings settings(double crossover, double mutation, boolean ranked) {
    return new GaSettings(50, 20, true, crossover, mutation, 1, true, ranked, 2, 0.75);
  }

  private static List<Score> costs(double... values) {
    return DoubleStream.of(values).mapToObj(cost -> new Score(cost, 0)).toList();
  }

  @Test
  void neighbouringLevelsDifferInOneBitAndTheEndsAreTheBounds() {
    Coding coding = new Coding(BOX, 3, true);
    for (int level = 0; level < 7; level++) {
      long[] genes = coding.encode(new double[] {level - 1, 0, level % 5});
      assertThat(coding.decode(genes))
          .containsExactly(new double[] {level - 1, 0, level % 5}, within(1e-14));
      assertThat(Long.bitCount(genes[0] ^ coding.encode(new double[] {level, 0, 0})[0]))
          .isEqualTo(1);
    }
    assertThat(coding.decode(coding.encode(BOX.upper()))).containsExactly(BOX.upper());
  }

  @Test
  void crossoverExchangesExactlyTheBitsBetweenItsCuts() {
    long[] ones = {7, 7, 7};
    long[] zeros = {0, 0, 0};
    new Coding(BOX, 3, true).swap(ones, zeros, 2, 7);
    assertThat(zeros).containsExactly(0b001, 0b111, 0b100);
    assertThat(ones).containsExactly(0b110, 0b000, 0b011);
  }

  @Test
  void copiesFollowRankOrTheDistanceFromTheWindowsWorst() {
    assertThat(new Selection(settings(0, 0, true)).expectedCopies(costs(1, 2, 900)))
        .containsExactly(1.25, 1, 0.75);
    Selection proportional = new Selection(settings(0, 0, false));
    Stream.of(costs(1, 2, 99), costs(1, 2, 5), costs(1, 2, 3)).forEach(proportional::observe);
    assertThat(proportional.expectedCopies(costs(1, 2, 3)))
        .containsExactly(new double[] {4.0 / 3, 1, 2.0 / 3}, within(1e-3));
  }

  @Test
  void samplingGivesEachMemberItsCopiesRoundedUpOrDown() {
    double[] copies = {2.5, 1.25, 1, 0.25, 0};
    double[] totals = new double[5];
    for (int draw = 0; draw < 2000; draw++) {
      int[] chosen = Selection.sample(copies, new Seed(1).stream("test", draw));
      for (int member = 0; member < 5; member++) {
        int own = member;
        double count = (double) IntStream.of(chosen).filter(each -> each == own).count();
        assertThat(count).isBetween(Math.floor(copies[member]), Math.ceil(copies[member]));
        totals[member] += count / 2000;
      }
    }
    assertThat(totals).containsExactly(copies, within(0.06));
  }

  @Test
  void bitsFlipAtHalfTheMutationRateAndTheBestSurvives() {
    GenePool pool = new GenePool(BOX, settings(0, 0.2, true));
    long[] blank = new long[3];
    pool.replace(Collections.nCopies(50, new GenePool.Member(blank, BOX.lower(), new Score(0, 0))));
    double flips = 0;
    for (int draw = 0; draw < 100; draw++) {
      List<GenePool.Member> next = pool.breed(new Seed(1).stream("test", draw));
      assertThat(next)
          .anyMatch(member -> Arrays.equals(member.genes(), blank) && member.score() != null);
      flips +=
          next.stream()
              .limit(49)
              .flatMapToLong(member -> LongStream.of(member.genes()))
              .map(Long::bitCount)
              .sum();
    }
    assertThat(flips / (100 * 49 * 43)).isCloseTo(0.1, within(0.005));
  }

  @Test
  void withoutMutationOnlyCrossoverMixesTwoKindsOfParent() {
    long[] blank = new long[3];
    long[] full = new Coding(BOX, 20, true).encode(new double[] {3.7, 0.66, 2});
    for (double rate : new double[] {0, 1}) {
      GenePool pool = new GenePool(BOX, settings(rate, 0, true));
      pool.replace(
          IntStream.range(0, 50)
              .mapToObj(
                  k -> new GenePool.Member(k % 2 == 0 ? blank : full, BOX.lower(), new Score(0, 0)))
              .toList());
      assertThat(
              pool.breed(new Seed(1).stream("test", 0)).stream()
                  .anyMatch(
                      member ->
                          !Arrays.equals(member.genes(), blank)
                              && !Arrays.equals(member.genes(), full)))
          .isEqualTo(rate > 0);
    }
  }
}
