package dev.turnpike.model.recursive;

import dev.turnpike.model.compile.Constants;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The shocks and chains of a recursive model. A combination of the chains' values is numbered with
 * the last chain varying fastest.
 */
final class Shocks {
  private static final int MOST_SHOCKS = 4;
  private static final int MOST_COMBINATIONS = 200;
  private static final double SUM_TOLERANCE = 1e-9;

  /** Points for all shocks together, by point and then by shock, with their weights. */
  record Quadrature(double[][] points, double[] weights) {}

  final List<String> shockNames = new ArrayList<>();

  /** The values of each chain, by its name. */
  final Map<String, double[]> chains = new LinkedHashMap<>();

  /**
   * The chains' values in each combination, the chance of going from one to another, and the first.
   */
  double[][] combinations = {{}};

  double[][] transitions = {{1}};
  int first;

  private final List<double[]> normals = new ArrayList<>();

  Shocks(List<Statement> statements, Constants constants) {
    for (Statement.Shock shock : Statement.all(statements, Statement.Shock.class)) {
      double[] normal = {constants.value(shock.mean()), constants.value(shock.deviation())};
      if (!(normal[1] >= 0 && Double.isFinite(normal[0] + normal[1]))) {
        throw shock
            .deviation()
            .span()
            .error(
                "this shock has a mean of "
                    + Numbers.exact(normal[0])
                    + " and a standard deviation of "
                    + Numbers.exact(normal[1]),
                "Give finite numbers, and a deviation of 0 or more.");
      }
      normals.add(normal);
      shockNames.add(shock.name().text());
      if (normals.size() > MOST_SHOCKS) {
        throw shock
            .name()
            .span()
            .error(
                "the model has more shocks than the limit of " + MOST_SHOCKS,
                "Merge those that enter as a sum.");
      }
    }
    Statement.all(statements, Statement.MarkovChain.class).forEach(chain -> add(chain, constants));
  }

  private void add(Statement.MarkovChain chain, Constants constants) {
    double[] values = numbers(chain.values(), constants);
    int size = values.length;
    if ((long) size * combinations.length > MOST_COMBINATIONS) {
      throw chain
          .name()
          .span()
          .error(
              "the chains have "
                  + size * combinations.length
                  + " combinations of values, over the limit of "
                  + MOST_COMBINATIONS,
              "Use fewer values, or a state with a shock.");
    }
    double start = constants.value(chain.first());
    int index =
        IntStream.range(0, size)
            .filter(i -> Math.abs(values[i] - start) <= Score.ROUNDING * Math.abs(start))
            .findFirst()
            .orElseThrow(
                () ->
                    chain
                        .first()
                        .span()
                        .error(
                            "the chain starts at "
                                + Numbers.exact(start)
                                + ", which is not among its values",
                            "Start it at one of those listed."));
    if (chain.rows().parts().size() != size) {
      throw chain
          .rows()
          .span()
          .error(
              "the chain has "
                  + size
                  + " values, but "
                  + chain.rows().parts().size()
                  + " rows of probabilities",
              "Give a row in brackets for each value.");
    }
    double[][] rows =
        chain.rows().parts().stream()
            .map(row -> probabilities(row, size, constants))
            .toArray(double[][]::new);
    double[][] earlier = combinations;
    double[][] moves = transitions;
    combinations = new double[size * earlier.length][];
    transitions = new double[combinations.length][combinations.length];
    for (int from = 0; from < combinations.length; from++) {
      combinations[from] = Arrays.copyOf(earlier[from / size], chains.size() + 1);
      combinations[from][chains.size()] = values[from % size];
      for (int to = 0; to < combinations.length; to++) {
        transitions[from][to] = moves[from / size][to / size] * rows[from % size][to % size];
      }
    }
    first = first * size + index;
    chains.put(chain.name().text(), values);
  }

  private static boolean isList(Expr expr) {
    return expr instanceof Expr.Call call && call.is(Expr.LIST);
  }

  private static double[] numbers(Expr list, Constants constants) {
    if (!isList(list) || list.parts().stream().anyMatch(Shocks::isList)) {
      throw list.span()
          .error(
              "expected a list of numbers here",
              "Write it as in: among [0.5, 1] with probabilities [[0.6, 0.4], [0.1, 0.9]]");
    }
    return list.parts().stream().mapToDouble(constants::value).toArray();
  }

  private static double[] probabilities(Expr row, int size, Constants constants) {
    double[] chances = numbers(row, constants);
    if (chances.length != size) {
      throw row.span()
          .error(
              "this row has "
                  + chances.length
                  + " probabilities, and the chain "
                  + size
                  + " values",
              "Give one for each value.");
    }
    if (DoubleStream.of(chances).anyMatch(chance -> chance < 0)) {
      throw row.span().error("this row has a negative probability", "Give numbers from 0 to 1.");
    }
    double sum = DoubleStream.of(chances).reduce(0, Double::sum);
    if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
      throw row.span()
          .error(
              "this row adds up to " + Numbers.rounded(sum, 12) + ", not 1",
              "Row i is the distribution of the next value, given value i. Adjust an entry, or transpose the matrix.");
    }
    return DoubleStream.of(chances).map(chance -> chance / sum).toArray();
  }

  /** The product of Gauss-Hermite rules with so many points for each shock that varies. */
  Quadrature quadrature(int order) {
    GaussIntegrator rule = new GaussIntegratorFactory().hermite(order);
    int count =
        normals.stream().mapToInt(normal -> normal[1] == 0 ? 1 : order).reduce(1, (a, b) -> a * b);
    double[][] points = new double[count][normals.size()];
    double[] weights = new double[count];
    for (int q = 0; q < count; q++) {
      weights[q] = 1;
      for (int s = 0, rest = q; s < normals.size(); s++) {
        double[] normal = normals.get(s);
        points[q][s] = normal[0] + Math.sqrt(2) * normal[1] * rule.getPoint(rest % order);
        weights[q] *= normal[1] == 0 ? 1 : rule.getWeight(rest % order);
        rest /= normal[1] == 0 ? 1 : order;
      }
    }
    return new Quadrature(
        points, Vectors.scaled(1 / DoubleStream.of(weights).reduce(0, Double::sum), weights));
  }

  double draw(int shock, RandomStream random) {
    return normals.get(shock)[0] + normals.get(shock)[1] * random.normal();
  }

  /** The combination that follows one. */
  int next(int combination, RandomStream random) {
    double left = random.uniform();
    int reached = combination;
    for (int to = 0; to < transitions.length && left >= 0; to++) {
      reached = transitions[combination][to] > 0 ? to : reached;
      left -= transitions[combination][to];
    }
    return reached;
  }
}
