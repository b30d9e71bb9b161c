package dev.turnpike.model.worlds;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TriangularDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.exception.MathIllegalArgumentException;

/** Distributions by name. */
final class Distributions {
  private static final Pattern CALL = Pattern.compile("\\s*([\\w-]+)\\s*\\((.*)\\)\\s*");
  private static final double ACCURACY = 1e-13;
  private static final Map<String, String> FORMS =
      new TreeMap<>(
          Map.of(
              "normal", "normal(mean, deviation)",
              "lognormal", "lognormal(mean of the logarithm, its deviation)",
              "uniform", "uniform(lower, upper)",
              "triangular", "triangular(lower, mode, upper)",
              "beta", "beta(a, b)",
              "gamma", "gamma(shape, scale)"));

  private Distributions() {}

  /** The quantile function of text such as {@code normal(3, 0.5)}. */
  static DoubleUnaryOperator quantiles(String place, String text) {
    Matcher call = CALL.matcher(text);
    if (!call.matches()) {
      throw new InputException(
          place,
          "'" + text + "' is neither a list of values nor a distribution",
          "Write [2, 3, 4], or normal(3, 0.5) on a line of its own or in quotes.");
    }
    String form = FORMS.get(call.group(1));
    if (form == null) {
      throw new InputException(
          place,
          "there is no distribution '" + call.group(1) + "'",
          Spelling.suggest(call.group(1), FORMS.keySet()));
    }
    double[] x =
        Stream.of(call.group(2).split(",", -1))
            .mapToDouble(each -> Numbers.parse(place, each))
            .toArray();
    boolean positive =
        !Set.of("beta", "gamma").contains(call.group(1))
            || DoubleStream.of(x).allMatch(each -> each > 0);
    try {
      if (x.length == form.split(",", -1).length
          && DoubleStream.of(x).allMatch(Double::isFinite)
          && positive) {
        return quantiles(call.group(1), x);
      }
    } catch (MathIllegalArgumentException outOfRange) {
      // Reported below, like a wrong count of numbers.
    }
    throw new InputException(
        place,
        "'" + text.strip() + "' is not a valid distribution",
        "Write " + form + ", with any spread or shape above 0 and any bounds in order.");
  }

  private static DoubleUnaryOperator quantiles(String name, double[] x) {
    return switch (name) {
      case "normal" -> new NormalDistribution(x[0], x[1])::inverseCumulativeProbability;
      case "lognormal" -> quantiles("normal", x).andThen(StrictMath::exp);
      case "uniform" -> new UniformRealDistribution(x[0], x[1])::inverseCumulativeProbability;
      case "triangular" ->
          new TriangularDistribution(x[0], x[1], x[2])::inverseCumulativeProbability;
      case "beta" -> new BetaDistribution(x[0], x[1], ACCURACY)::inverseCumulativeProbability;
      default -> new GammaDistribution(x[0], x[1], ACCURACY * x[1])::inverseCumulativeProbability;
    };
  }
}
