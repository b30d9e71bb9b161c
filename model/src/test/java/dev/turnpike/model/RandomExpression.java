package dev.turnpike.model;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** A random expression as text, beside a plain evaluation that shares no code with the product. */
record RandomExpression(String text, int precedence, ToDoubleFunction<Map<String, Double>> value) {
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int SIGN = 3;
  private static final int POWER = 4;
  private static final int ATOM = 5;

  /** Defined and moderate for all values of the names, and with the fewest brackets. */
  static RandomExpression of(Random random, List<String> names, int depth) {
    if (depth == 0) {
      String name = names.get(random.nextInt(names.size()));
      return random.nextInt(4) == 0
          ? number(random.nextInt(1, 40) / 10.0)
          : new RandomExpression(name, ATOM, scope -> scope.get(name));
    }
    RandomExpression a = of(random, names, depth - 1);
    RandomExpression b = of(random, names, random.nextInt(depth));
    RandomExpression positive =
        number(1.5).with("+", SUM, b.call("sin", StrictMath::sin), Double::sum);
    return switch (random.nextInt(28)) {
      case 20 -> positive.call("log10", StrictMath::log10);
      case 21 -> positive.call("lgamma", Gamma::logGamma);
      case 22 -> a.call("erf", Erf::erf);
      case 23 ->
          positive.with("/", PRODUCT, number(3), (x, y) -> x / y).call("asin", StrictMath::asin);
      case 24 ->
          positive.with("/", PRODUCT, number(3), (x, y) -> x / y).call("acos", StrictMath::acos);
      case 25 ->
          positive
              .call("sinh", StrictMath::sinh)
              .with(
                  "-",
                  SUM,
                  a.call("sin", StrictMath::sin).call("cosh", StrictMath::cosh),
                  (x, y) -> x - y);
      case 26 -> a.call("normpdf", x -> StrictMath.exp(-x * x / 2) / Math.sqrt(2 * Math.PI));
      case 27 ->
          new RandomExpression(
              "atan2(" + a.text + ", " + positive.text + ")",
              ATOM,
              scope -> StrictMath.atan2(a.at(scope), positive.at(scope)));
      case 0, 1 -> a.with("+", SUM, b, Double::sum);
      case 2, 3 -> a.with("-", SUM, b, (x, y) -> x - y);
      case 4, 5 -> a.with("*", PRODUCT, b, (x, y) -> x * y);
      case 6 -> a.with("/", PRODUCT, positive, (x, y) -> x / y);
      case 7 -> new RandomExpression("-" + a.atLeast(SIGN), SIGN, scope -> -a.at(scope));
      case 8 -> positive.toThe(a.call("cos", StrictMath::cos));
      case 9 ->
          positive.toThe(number(List.of(0.25, 0.5, 2.0, 3.0, 2.887, 11.0).get(random.nextInt(6))));
      case 10 -> number(2).toThe(a.call("atan", StrictMath::atan));
      case 11 -> a.call("tanh", StrictMath::tanh).call("exp", StrictMath::exp);
      case 12 -> positive.call("ln", StrictMath::log);
      case 13 -> positive.call("log2", x -> StrictMath.log(x) / StrictMath.log(2));
      case 14 ->
          positive
              .call("sqrt", Math::sqrt)
              .call("log1p", StrictMath::log1p)
              .call("tan", StrictMath::tan);
      case 15 -> a.call("sin", StrictMath::sin).call("expm1", StrictMath::expm1);
      case 16 -> a.call("abs", Math::abs);
      case 17 ->
          new RandomExpression(
              "min(" + a.text + ", " + b.text + ")",
              ATOM,
              scope -> Math.min(a.at(scope), b.at(scope)));
      case 18 ->
          new RandomExpression(
              "max(" + a.text + ", " + b.text + ")",
              ATOM,
              scope -> Math.max(a.at(scope), b.at(scope)));
      default ->
          new RandomExpression(
              "if(" + a.text + " > 0.4321, ln(" + a.text + " - 0.4321 + 1), " + b.text + ")",
              ATOM,
              scope ->
                  a.at(scope) > 0.4321 ? StrictMath.log(a.at(scope) - 0.4321 + 1) : b.at(scope));
    };
  }

  double at(Map<String, Double> scope) {
    return value.applyAsDouble(scope);
  }

  RandomExpression call(String function, DoubleUnaryOperator f) {
    return new RandomExpression(
        function + "(" + text + ")", ATOM, scope -> f.applyAsDouble(at(scope)));
  }

  private static RandomExpression number(double value) {
    return new RandomExpression(Double.toString(value), ATOM, scope -> value);
  }

  private RandomExpression with(
      String operator, int level, RandomExpression right, DoubleBinaryOperator f) {
    return new RandomExpression(
        atLeast(level) + " " + operator + " " + right.atLeast(level + 1),
        level,
        scope -> f.applyAsDouble(at(scope), right.at(scope)));
  }

  private RandomExpression toThe(RandomExpression exponent) {
    return new RandomExpression(
        atLeast(ATOM) + "^" + exponent.atLeast(SIGN),
        POWER,
        scope -> StrictMath.pow(at(scope), exponent.at(scope)));
  }

  private String atLeast(int level) {
    return precedence >= level ? text : "(" + text + ")";
  }
}
