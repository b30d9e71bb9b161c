package dev.turnpike.solver;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The nine test functions of Dixon and Szegő, with their least values and the published counts of
 * DIRECT and MCS.
 */
record DixonSzego(String name, String model, double least, int direct, int mcs) {
  static final List<DixonSzego> ALL =
      List.of(
          new DixonSzego("Shekel 5", shekel(5), -10.153199679, 155, 83),
          new DixonSzego("Shekel 7", shekel(7), -10.402940567, 145, 129),
          new DixonSzego("Shekel 10", shekel(10), -10.536409817, 145, 103),
          new DixonSzego(
              "Hartman 3",
              hartman(
                  new double[][] {{3, 10, 30}, {0.1, 10, 35}, {3, 10, 30}, {0.1, 10, 35}},
                  new double[][] {
                    {0.3689, 0.117, 0.2673},
                    {0.4699, 0.4387, 0.747},
                    {0.1091, 0.8732, 0.5547},
                    {0.03815, 0.5743, 0.8828}
                  }),
              -3.862782148,
              199,
              79),
          new DixonSzego(
              "Hartman 6",
              hartman(
                  new double[][] {
                    {10, 3, 17, 3.5, 1.7, 8},
                    {0.05, 10, 17, 0.1, 8, 14},
                    {3, 3.5, 1.7, 10, 17, 8},
                    {17, 8, 0.05, 10, 0.1, 14}
                  },
                  new double[][] {
                    {0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886},
                    {0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991},
                    {0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665},
                    {0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381}
                  }),
              -3.322368011,
              571,
              111),
          new DixonSzego(
              "Goldstein-Price",
              plane(
                  "-2, 2",
                  "-2, 2",
                  "(1 + (x + y + 1)^2 * (19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2)) * (30 + (2*x - 3*y)^2 * (18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))"),
              3,
              191,
              81),
          new DixonSzego(
              "Branin",
              plane(
                  "-5, 10",
                  "0, 15",
                  "(y - 5.1 / (4 * pi^2) * x^2 + 5 / pi * x - 6)^2 + 10 * (1 - 1 / (8 * pi)) * cos(x) + 10"),
              0.397887358,
              195,
              41),
          new DixonSzego(
              "Six-hump camel",
              plane(
                  "-3, 3",
                  "-2, 2",
                  "(4 - 2.1 * x^2 + x^4 / 3) * x^2 + x * y + (4 * y^2 - 4) * y^2"),
              -1.031628453,
              285,
              42),
          new DixonSzego(
              "Shubert",
              plane(
                  "-10, 10",
                  "-10, 10",
                  "sum(i * cos((i + 1) * x + i) for i in 1..5) * sum(i * cos((i + 1) * y + i) for i in 1..5)"),
              -186.730908831,
              2967,
              69));

  /** Until it is within 1e-4 of the least value, relative to that. */
  Result solve(String method) {
    return Solver.solve(
        Problems.job(model)
            .method(method)
            .option("polish", "false")
            .target(least + 1e-4 * Math.abs(least))
            .build());
  }

  private static String plane(String x, String y, String function) {
    return "variable x in [" + x + "]\nvariable y in [" + y + "]\nminimize " + function;
  }

  private static String shekel(int wells) {
    double[][] centres = {
      {4, 4, 4, 4},
      {1, 1, 1, 1},
      {8, 8, 8, 8},
      {6, 6, 6, 6},
      {3, 7, 3, 7},
      {2, 9, 2, 9},
      {5, 5, 3, 3},
      {8, 1, 8, 1},
      {6, 2, 6, 2},
      {7, 3.6, 7, 3.6}
    };
    double[] depths = {0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5};
    return Problems.variables(4, 0, 10)
        + "\nminimize 0"
        + IntStream.range(0, wells)
            .mapToObj(
                i ->
                    " - 1 / ("
                        + squares(new double[] {1, 1, 1, 1}, centres[i])
                        + " + "
                        + depths[i]
                        + ")")
            .collect(Collectors.joining());
  }

  private static String hartman(double[][] weights, double[][] centres) {
    double[] depths = {1, 1.2, 3, 3.2};
    return Problems.variables(centres[0].length, 0, 1)
        + "\nminimize 0"
        + IntStream.range(0, 4)
            .mapToObj(i -> " - " + depths[i] + " * exp(-(" + squares(weights[i], centres[i]) + "))")
            .collect(Collectors.joining());
  }

  private static String squares(double[] weights, double[] centre) {
    return IntStream.range(0, centre.length)
        .mapToObj(j -> weights[j] + " * (x" + (j + 1) + " - " + centre[j] + ")^2")
        .collect(Collectors.joining(" + "));
  }
}
