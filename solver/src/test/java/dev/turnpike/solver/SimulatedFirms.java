package dev.turnpike.solver;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.text.Numbers;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Makes the data of the built-in model cost-frontier. */
final class SimulatedFirms {
  static final double[] COEFFICIENTS = {1, 0.9, 0.3, 0.2, 0.05, 0.1, 0.08, -0.02, 0.03, -0.04};

  private SimulatedFirms() {}

  static String csv() {
    RandomStream random = new Seed(1).stream("firms", 0);
    double[][] logs =
        Stream.of(1.5, 0.4, 0.4)
            .map(
                deviation ->
                    centred(
                        DoubleStream.generate(() -> deviation * random.normal())
                            .limit(400)
                            .toArray()))
            .toArray(double[][]::new);
    StringBuilder csv = new StringBuilder("cost,output,labour_price,capital_price,fuel_price\n");
    for (int firm = 0; firm < logs[0].length; firm++) {
      double q = logs[0][firm];
      double w = logs[1][firm];
      double k = logs[2][firm];
      double frontier =
          Vectors.dot(
              COEFFICIENTS,
              new double[] {1, q, w, k, q * q / 2, w * w / 2, k * k / 2, q * w, q * k, w * k});
      double cost = frontier + 0.3 * Math.abs(random.normal()) + 0.1 * random.normal();
      double fuel = 0.2 * random.normal();
      csv.append(
          DoubleStream.of(cost + fuel, q, w + fuel, k + fuel, fuel)
              .mapToObj(log -> Numbers.rounded(StrictMath.exp(log), 6))
              .collect(Collectors.joining(",", "", "\n")));
    }
    return csv.toString();
  }

  private static double[] centred(double[] values) {
    double mean = DoubleStream.of(values).reduce(0, Double::sum) / values.length;
    return DoubleStream.of(values).map(value -> value - mean).toArray();
  }
}
