package dev.turnpike.solver.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuadraticProgramTest {
  @Test
  void aSolutionMeetsTheOptimalityConditions() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      int n = 1 + random.nextInt(8);
      double[][] hessian = new double[n][n];
      for (int k = 0; k < n + 1; k++) {
        double[] direction = random.doubles(n, -1, 1).toArray();
        IntStream.range(0, n).forEach(i -> Vectors.addScaled(hessian[i], direction[i], direction));
      }
      double[] gradient = random.doubles(n, -5, 5).toArray();
      QuadraticProgram.Region region = regionAround(random.doubles(n, -1, 1).toArray(), random);

      QuadraticProgram.Solution solution =
          QuadraticProgram.solve(Cholesky.of(hessian, 0, n), gradient, region);

      assertThat(solution).as("seed %d", seed).isNotNull();
      double[] y = solution.point();
      double[] residual =
          IntStream.range(0, n)
              .mapToDouble(i -> gradient[i] + Vectors.dot(hessian[i], y))
              .toArray();
      for (int r = 0; r < region.rows().length; r++) {
        double breach = Vectors.dot(region.rows()[r], y) - region.limits()[r];
        assertThat(breach).isLessThan(1e-9);
        assertThat(solution.multipliers()[r]).isNotNegative();
        assertThat(solution.multipliers()[r] * breach).isCloseTo(0, within(1e-7));
        Vectors.addScaled(residual, solution.multipliers()[r], region.rows()[r]);
      }
      for (int i = 0; i < n; i++) {
        assertThat(y[i]).isBetween(-1 - 1e-12, 1 + 1e-12);
        assertThat(
                y[i] == -1
                    ? Math.min(0, residual[i])
                    : y[i] == 1 ? Math.max(0, residual[i]) : residual[i])
            .as("seed %d", seed)
            .isCloseTo(0, within(1e-7));
      }
    }
  }

  /** Inequalities, some of them tight, and equalities as opposed pairs, all met at the point. */
  private static QuadraticProgram.Region regionAround(double[] point, Random random) {
    int n = point.length;
    List<double[]> rows = new ArrayList<>();
    List<Double> limits = new ArrayList<>();
    for (int count = random.nextInt(12); count > 0; count--) {
      double[] direction = random.doubles(n, -1, 1).toArray();
      double[] row = Vectors.scaled(1 / Vectors.norm(direction), direction);
      int kind = random.nextInt(5);
      rows.add(row);
      limits.add(Vectors.dot(row, point) + (kind < 2 ? 0 : random.nextDouble()));
      if (kind == 0) {
        rows.add(Vectors.scaled(-1, row));
        limits.add(-Vectors.dot(row, point));
      }
    }
    return new QuadraticProgram.Region(
        filled(n, -1),
        filled(n, 1),
        rows.toArray(double[][]::new),
        limits.stream().mapToDouble(limit -> limit).toArray(),
        filled(rows.size(), 1e-12));
  }

  @Test
  void contradictoryRowsHaveNoSolution() {
    QuadraticProgram.Region region =
        new QuadraticProgram.Region(
            filled(1, -9),
            filled(1, 9),
            new double[][] {{1}, {-1}},
            new double[] {1, -2},
            filled(2, 1e-12));
    assertThat(
            QuadraticProgram.solve(Cholesky.of(new double[][] {{1}}, 0, 1), new double[1], region))
        .isNull();
  }

  private static double[] filled(int n, double value) {
    return DoubleStream.generate(() -> value).limit(n).toArray();
  }
}
