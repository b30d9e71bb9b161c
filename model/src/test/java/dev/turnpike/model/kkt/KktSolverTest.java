package dev.turnpike.model.kkt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each structured solver against dense linear algebra, on random forests of stages. */
class KktSolverTest {
  private static final int SYSTEMS = 300;

  @ParameterizedTest
  @EnumSource(KktSolver.Kind.class)
  void theSolutionIsTheDenseOne(KktSolver.Kind kind) {
    for (int seed = 0; seed < SYSTEMS; seed++) {
      Random random = new Random(seed);
      RandomKkt system = new RandomKkt(random, kind, 30);
      double[] primal = random.doubles(system.sparsity.unknowns(), -1, 1).toArray();
      double[] dual = random.doubles(system.sparsity.rows(), -1, 1).toArray();
      double[] expected =
          new LUDecomposition(system.dense())
              .getSolver()
              .solve(new ArrayRealVector(primal, dual))
              .toArray();
      KktSolver solver = kind.of(system.sparsity);
      assertThat(solver.factor(system.matrix)).as("seed %d", seed).isTrue();
      solver.solve(primal, dual);
      double size = 1 + DoubleStream.of(expected).map(Math::abs).max().orElseThrow();
      assertThat(new ArrayRealVector(primal, dual).toArray())
          .as("seed %d", seed)
          .containsExactly(expected, within(1e-9 * size));
    }
  }

  @ParameterizedTest
  @EnumSource(KktSolver.Kind.class)
  void itFactorsExactlyTheMatricesWithTheInertiaOfAMinimum(KktSolver.Kind kind) {
    int minima = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
      RandomKkt system = new RandomKkt(new Random(seed), kind, 0.5);
      RealMatrix dense = system.dense();
      long positive =
          Arrays.stream(new EigenDecomposition(dense).getRealEigenvalues())
              .filter(value -> value > 0)
              .count();
      boolean minimum = positive == system.sparsity.unknowns();
      minima += minimum ? 1 : 0;
      assertThat(kind.of(system.sparsity).factor(system.matrix))
          .as("seed %d", seed)
          .isEqualTo(minimum);
    }
    assertThat(minima).isBetween(SYSTEMS / 20, SYSTEMS - SYSTEMS / 20);
  }
}
