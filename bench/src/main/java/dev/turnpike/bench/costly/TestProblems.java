package dev.turnpike.bench.costly;

import static java.lang.StrictMath.atan;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;

import dev.turnpike.model.math.Vectors;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Branin and Hartmann, sums of squares from Moré and Wild's set (SIAM Journal on Optimization 20,
 * 2009), and constrained problems of CEC 2006. The boxes of the sums of squares are our own, and
 * none is centred on its optimum.
 */
public final class TestProblems {
  private static final double[] NONE = {};

  public static final TestProblem HARTMANN =
      plain("Hartmann 6", all(6, 0), all(6, 1), -3.32236801141551, TestProblems::hartmann);

  /** Its descents are long, so it keeps a search going. */
  public static final TestProblem LONG_VALLEY =
      squares("Rosenbrock 20", 20, -5, 10, 0, TestProblems::rosenbrock);

  public static final List<TestProblem> ALL =
      List.of(
          plain(
              "Branin",
              of(-5, 0),
              of(10, 15),
              0.39788735772973816,
              x ->
                  square(x[1] - 5.1 * square(x[0] / Math.PI) / 4 + 5 * x[0] / Math.PI - 6)
                      + 10 * (1 - 1 / (8 * Math.PI)) * cos(x[0])
                      + 10),
          HARTMANN,
          plain(
              "Ellipsoid 20",
              all(20, -3),
              all(20, 5),
              0,
              x -> DoubleStream.of(each(20, i -> i * square(x[i - 1] - sin(i)))).sum()),
          squares("Rosenbrock 2", 2, -3, 2, 0, TestProblems::rosenbrock),
          squares("Rosenbrock 5", 5, -5, 10, 0, TestProblems::rosenbrock),
          squares(
              "Helical valley",
              3,
              -4,
              3,
              0,
              x ->
                  of(
                      10 * (x[2] - 10 * (atan(x[1] / x[0]) / (2 * Math.PI) + (x[0] < 0 ? 0.5 : 0))),
                      10 * (sqrt(square(x[0]) + square(x[1])) - 1),
                      x[2])),
          squares(
              "Powell singular",
              4,
              -2,
              5,
              0,
              x ->
                  of(
                      x[0] + 10 * x[1],
                      sqrt(5) * (x[2] - x[3]),
                      square(x[1] - 2 * x[2]),
                      sqrt(10) * square(x[0] - x[3]))),
          squares(
              "Freudenstein and Roth",
              2,
              -5,
              10,
              0,
              x ->
                  of(
                      x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1],
                      x[0] - 29 + ((x[1] + 1) * x[1] - 14) * x[1])),
          squares(
              "Box 3",
              3,
              0,
              15,
              0,
              x ->
                  each(
                      10,
                      i ->
                          exp(-0.1 * i * x[0])
                              - exp(-0.1 * i * x[1])
                              - x[2] * (exp(-0.1 * i) - exp(-i)))),
          squares(
              "Jennrich and Sampson",
              2,
              -0.5,
              0.5,
              124.362182355615,
              x -> each(10, i -> 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]))),
          squares(
              "Brown and Dennis",
              4,
              -15,
              25,
              85822.2016263563,
              x ->
                  each(
                      20,
                      i ->
                          square(x[0] + i / 5.0 * x[1] - exp(i / 5.0))
                              + square(x[2] + x[3] * sin(i / 5.0) - cos(i / 5.0)))),
          squares("Watson 6", 6, -2, 3, 2.28767005355e-3, TestProblems::watson),
          squares("Chebyquad 6", 6, 0, 1, 0, TestProblems::chebyquad),
          squares(
              "Cube 5",
              5,
              -1,
              2,
              0,
              x -> each(5, i -> i == 1 ? x[0] - 1 : 10 * (x[i - 1] - pow(x[i - 2], 3)))),
          squares(
              "Brown almost linear 10",
              10,
              -0.5,
              1.5,
              0,
              x ->
                  each(
                      10,
                      i ->
                          i < 10
                              ? x[i - 1] + DoubleStream.of(x).sum() - 11
                              : DoubleStream.of(x).reduce(1, (a, b) -> a * b) - 1)),
          squares(
              "Bdqrtic 12",
              12,
              -1,
              2,
              26.2727663967940,
              x ->
                  each(
                      16,
                      i ->
                          i <= 8
                              ? 3 - 4 * x[i - 1]
                              : square(x[i - 9])
                                  + 2 * square(x[i - 8])
                                  + 3 * square(x[i - 7])
                                  + 4 * square(x[i - 6])
                                  + 5 * square(x[11]))),
          squares(
              "Linear, full rank 9",
              9,
              -3,
              5,
              36,
              x -> each(45, i -> (i <= 9 ? x[i - 1] : 0) - 2 * DoubleStream.of(x).sum() / 45 - 1)),
          squares(
              "Broyden tridiagonal 20",
              20,
              -1.5,
              0.2,
              0,
              x ->
                  each(
                      20,
                      i ->
                          (3 - 2 * x[i - 1]) * x[i - 1]
                              - (i > 1 ? x[i - 2] : 0)
                              - 2 * (i < 20 ? x[i] : 0)
                              + 1)),
          constrained(
              "g04",
              of(78, 33, 27, 27, 27),
              of(102, 45, 45, 45, 45),
              -30665.5386717834,
              x ->
                  5.3578547 * square(x[2]) + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
              TestProblems::g04),
          constrained(
              "g06",
              of(13, 0),
              of(100, 100),
              -6961.81387558015,
              x -> pow(x[0] - 10, 3) + pow(x[1] - 20, 3),
              x ->
                  of(
                      100 - square(x[0] - 5) - square(x[1] - 5),
                      square(x[0] - 6) + square(x[1] - 5) - 82.81)),
          constrained(
              "g07",
              all(10, -10),
              all(10, 10),
              24.30620906818,
              TestProblems::g07Cost,
              TestProblems::g07),
          constrained(
              "g09",
              all(7, -10),
              all(7, 10),
              680.630057374402,
              TestProblems::g09Cost,
              TestProblems::g09),
          constrained(
              "g10",
              of(100, 1000, 1000, 10, 10, 10, 10, 10),
              of(1e4, 1e4, 1e4, 1000, 1000, 1000, 1000, 1000),
              7049.24802052867,
              x -> x[0] + x[1] + x[2],
              TestProblems::g10),
          constrained(
              "g15",
              all(3, 0),
              all(3, 10),
              961.715172130,
              x ->
                  1000 - square(x[0]) - 2 * square(x[1]) - square(x[2]) - x[0] * x[1] - x[0] * x[2],
              x -> equalities(Vectors.dot(x, x) - 25, 8 * x[0] + 14 * x[1] + 7 * x[2] - 56)),
          constrained(
              "g24",
              of(0, 0),
              of(3, 4),
              -5.50801327159536,
              x -> -x[0] - x[1],
              x ->
                  of(
                      x[1] - 2 - 2 * square(x[0] * (x[0] - 2)),
                      x[1] - 4 * square((x[0] - 1) * (x[0] - 3)))));

  private TestProblems() {}

  private static TestProblem plain(
      String name,
      double[] lower,
      double[] upper,
      double optimum,
      ToDoubleFunction<double[]> cost) {
    return constrained(name, lower, upper, optimum, cost, x -> NONE);
  }

  private static TestProblem constrained(
      String name,
      double[] lower,
      double[] upper,
      double optimum,
      ToDoubleFunction<double[]> cost,
      UnaryOperator<double[]> constraints) {
    return new TestProblem(
        name, lower, upper, optimum, false, x -> of(cost.applyAsDouble(x)), constraints);
  }

  private static TestProblem squares(
      String name,
      int n,
      double lower,
      double upper,
      double optimum,
      UnaryOperator<double[]> residuals) {
    return new TestProblem(name, all(n, lower), all(n, upper), optimum, true, residuals, x -> NONE);
  }

  private static double[] of(double... values) {
    return values;
  }

  private static double[] all(int n, double value) {
    return each(n, i -> value);
  }

  /** For i from 1. */
  private static double[] each(int n, IntToDoubleFunction term) {
    return IntStream.rangeClosed(1, n).mapToDouble(term).toArray();
  }

  private static double[] equalities(double... values) {
    return DoubleStream.of(values).flatMap(value -> DoubleStream.of(value, -value)).toArray();
  }

  private static double square(double x) {
    return x * x;
  }

  private static double hartmann(double[] x) {
    double[] depth = {1, 1.2, 3, 3.2};
    double[][] steepness = {
      {10, 3, 17, 3.5, 1.7, 8},
      {0.05, 10, 17, 0.1, 8, 14},
      {3, 3.5, 1.7, 10, 17, 8},
      {17, 8, 0.05, 10, 0.1, 14}
    };
    double[][] place = {
      {1312, 1696, 5569, 124, 8283, 5886},
      {2329, 4135, 8307, 3736, 1004, 9991},
      {2348, 1451, 3522, 2883, 3047, 6650},
      {4047, 8828, 8732, 5743, 1091, 381}
    };
    return -IntStream.range(0, 4)
        .mapToDouble(
            k ->
                depth[k]
                    * exp(
                        -IntStream.range(0, 6)
                            .mapToDouble(i -> steepness[k][i] * square(x[i] - place[k][i] / 1e4))
                            .sum()))
        .sum();
  }

  private static double[] rosenbrock(double[] x) {
    return IntStream.range(1, x.length)
        .boxed()
        .flatMapToDouble(i -> DoubleStream.of(10 * (x[i] - square(x[i - 1])), 1 - x[i - 1]))
        .toArray();
  }

  private static double[] watson(double[] x) {
    return each(
        31,
        i ->
            i == 30
                ? x[0]
                : i == 31
                    ? x[1] - square(x[0]) - 1
                    : IntStream.range(1, x.length)
                            .mapToDouble(j -> j * x[j] * pow(i / 29.0, j - 1))
                            .sum()
                        - square(
                            IntStream.range(0, x.length)
                                .mapToDouble(j -> x[j] * pow(i / 29.0, j))
                                .sum())
                        - 1);
  }

  private static double[] chebyquad(double[] x) {
    return each(
        x.length,
        i ->
            DoubleStream.of(x).map(each -> cos(i * StrictMath.acos(2 * each - 1))).sum() / x.length
                + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0));
  }

  private static double[] g04(double[] x) {
    double u =
        85.334407 + 0.0056858 * x[1] * x[4] + 0.0006262 * x[0] * x[3] - 0.0022053 * x[2] * x[4];
    double v =
        80.51249 + 0.0071317 * x[1] * x[4] + 0.0029955 * x[0] * x[1] + 0.0021813 * square(x[2]);
    double w =
        9.300961 + 0.0047026 * x[2] * x[4] + 0.0012547 * x[0] * x[2] + 0.0019085 * x[2] * x[3];
    return of(u - 92, -u, v - 110, 90 - v, w - 25, 20 - w);
  }

  private static double g07Cost(double[] x) {
    return square(x[0])
        + square(x[1])
        + x[0] * x[1]
        - 14 * x[0]
        - 16 * x[1]
        + square(x[2] - 10)
        + 4 * square(x[3] - 5)
        + square(x[4] - 3)
        + 2 * square(x[5] - 1)
        + 5 * square(x[6])
        + 7 * square(x[7] - 11)
        + 2 * square(x[8] - 10)
        + square(x[9] - 7)
        + 45;
  }

  private static double[] g07(double[] x) {
    return of(
        4 * x[0] + 5 * x[1] - 3 * x[6] + 9 * x[7] - 105,
        10 * x[0] - 8 * x[1] - 17 * x[6] + 2 * x[7],
        -8 * x[0] + 2 * x[1] + 5 * x[8] - 2 * x[9] - 12,
        3 * square(x[0] - 2) + 4 * square(x[1] - 3) + 2 * square(x[2]) - 7 * x[3] - 120,
        5 * square(x[0]) + 8 * x[1] + square(x[2] - 6) - 2 * x[3] - 40,
        square(x[0]) + 2 * square(x[1] - 2) - 2 * x[0] * x[1] + 14 * x[4] - 6 * x[5],
        square(x[0] - 8) / 2 + 2 * square(x[1] - 4) + 3 * square(x[4]) - x[5] - 30,
        -3 * x[0] + 6 * x[1] + 12 * square(x[8] - 8) - 7 * x[9]);
  }

  private static double g09Cost(double[] x) {
    return square(x[0] - 10)
        + 5 * square(x[1] - 12)
        + pow(x[2], 4)
        + 3 * square(x[3] - 11)
        + 10 * pow(x[4], 6)
        + 7 * square(x[5])
        + pow(x[6], 4)
        - 4 * x[5] * x[6]
        - 10 * x[5]
        - 8 * x[6];
  }

  private static double[] g09(double[] x) {
    return of(
        2 * square(x[0]) + 3 * pow(x[1], 4) + x[2] + 4 * square(x[3]) + 5 * x[4] - 127,
        7 * x[0] + 3 * x[1] + 10 * square(x[2]) + x[3] - x[4] - 282,
        23 * x[0] + square(x[1]) + 6 * square(x[5]) - 8 * x[6] - 196,
        4 * square(x[0])
            + square(x[1])
            - 3 * x[0] * x[1]
            + 2 * square(x[2])
            + 5 * x[5]
            - 11 * x[6]);
  }

  private static double[] g10(double[] x) {
    return of(
        0.0025 * (x[3] + x[5]) - 1,
        0.0025 * (x[4] + x[6] - x[3]) - 1,
        0.01 * (x[7] - x[4]) - 1,
        -x[0] * x[5] + 833.33252 * x[3] + 100 * x[0] - 83333.333,
        -x[1] * x[6] + 1250 * x[4] + x[1] * x[3] - 1250 * x[3],
        -x[2] * x[7] + 1250000 + x[2] * x[4] - 2500 * x[4]);
  }
}
