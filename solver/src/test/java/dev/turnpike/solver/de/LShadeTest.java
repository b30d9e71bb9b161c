package dev.turnpike.solver.de;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LShadeTest {
  private static final int SIZE = 1001;

  private static double median(double[] values) {
    return DoubleStream.of(values).sorted().toArray()[SIZE / 2];
  }

  @Test
  void factorsAndRatesAreDrawnAroundTheWeightedLehmerMeansOfRecentSuccesses() {
    Box box = new Box(new double[] {0}, new double[] {1}, new int[0], new double[1], false);
    LShade strategy = new LShade(box, SIZE, Double.POSITIVE_INFINITY);
    RandomStream random = new Seed(1).stream("test", 0);
    List<Strategy.Success> successes =
        List.of(
            new Strategy.Success(new double[1], 0.2, 0.1, 1),
            new Strategy.Success(new double[1], 0.8, 0.3, 3));
    for (int slot = 0; slot < 5; slot++) {
      strategy.learn(successes, SIZE, 0, random, new SparePoints(1));
    }
    Strategy.Offspring offspring = new Strategy.Offspring(new double[SIZE][1]);
    strategy.breed(new double[SIZE][1], offspring, random);
    assertThat(median(offspring.factors()))
        .isCloseTo((0.04 + 3 * 0.64) / (0.2 + 3 * 0.8), within(0.025));
    assertThat(median(offspring.rates()))
        .isCloseTo((0.01 + 3 * 0.09) / (0.1 + 3 * 0.3), within(0.015));
  }
}
