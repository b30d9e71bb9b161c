package dev.turnpike.bench.generated;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A random expression in z0 and z1, with its value in plain Java. Its parts are those that the
 * rules of convexity know, put together with and against those rules.
 */
record Formula(String text, DoubleBinaryOperator value) {
  static Formula draw(Draws draws, int depth) {
    if (depth == 0) {
      double[] weights = draws.reals(2, -0.5, 0.5);
      double[] origin = draws.reals(2, -4, 4);
      return new Formula(
          Draws.linear(weights, origin),
          (x, y) -> weights[0] * (x - origin[0]) + weights[1] * (y - origin[1]));
    }
    Formula a = draw(draws, depth - 1);
    Formula b = draw(draws, draws.whole(0, depth - 1));
    double c = draws.real(0.2, 2);
    return switch (draws.whole(0, 17)) {
      case 0 -> a.in("#^2", u -> u * u);
      case 1 -> a.in("abs(#)", Math::abs);
      case 2 -> a.in("exp(min(#, 4) / 2)", u -> Math.exp(Math.min(u, 4) / 2));
      case 3 -> a.in("sqrt(" + c + " + #^2)", u -> Math.sqrt(c + u * u));
      case 4 -> a.in("ln(" + c + " + #^2)", u -> Math.log(c + u * u));
      case 5 -> a.in("-#", u -> -u);
      case 6 -> a.in("# - " + c, u -> u - c);
      case 7 -> a.in("#^3 / 10", u -> u * u * u / 10);
      case 8 -> a.in("1 / (" + c + " + abs(#))", u -> 1 / (c + Math.abs(u)));
      case 9 -> a.in("max(#, 0)^1.5", u -> Math.pow(Math.max(u, 0), 1.5));
      case 10 -> a.in("tanh(#)", Math::tanh);
      case 11 -> a.with(b, "max(#, @)", Math::max);
      case 12 -> a.with(b, "min(#, @)", Math::min);
      case 13 -> a.with(b, "# * @ / 2", (u, v) -> u * v / 2);
      case 14 -> a.with(b, "sqrt(#^2 + @^2 + 0.01)", (u, v) -> Math.sqrt(u * u + v * v + 0.01));
      case 15 -> a.with(b, "# - @", (u, v) -> u - v);
      default -> a.with(b, "# + @", Double::sum);
    };
  }

  Formula with(Formula other, String pattern, DoubleBinaryOperator function) {
    return new Formula(
        "(" + pattern.replace("#", text).replace("@", other.text) + ")",
        (x, y) ->
            function.applyAsDouble(value.applyAsDouble(x, y), other.value.applyAsDouble(x, y)));
  }

  private Formula in(String pattern, DoubleUnaryOperator function) {
    return with(this, pattern, (u, unused) -> function.applyAsDouble(u));
  }
}
