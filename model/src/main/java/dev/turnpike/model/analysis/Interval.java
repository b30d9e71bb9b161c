package dev.turnpike.model.analysis;

import dev.turnpike.model.graph.Op;
import java.util.List;

/** All the values that a term takes where it is defined, and perhaps more. */
record Interval(double low, double high) {
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);

  /** An end that is not a number is infinite. */
  Interval {
    low = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
    high = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
  }

  /** The least that holds those of the values that are numbers. */
  static Interval around(double... values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    return low <= high ? new Interval(low, high) : ALL;
  }

  /** The range of an operation whose operands have these ranges. */
  static Interval of(Op op, List<Interval> operands) {
    Interval x = operands.get(0);
    Interval y = operands.get(operands.size() > 1 ? 1 : 0);
    return switch (op) {
      case ADD -> new Interval(x.low + y.low, x.high + y.high);
      case SUBTRACT -> new Interval(x.low - y.high, x.high - y.low);
      case MULTIPLY -> x.times(y);
      case DIVIDE -> x.times(y.inverse());
      case POWER -> x.power(y);
      case MIN -> new Interval(Math.min(x.low, y.low), Math.min(x.high, y.high));
      case MAX -> new Interval(Math.max(x.low, y.low), Math.max(x.high, y.high));
      case LESS, AT_MOST, EQUAL, AND, OR -> new Interval(0, 1);
      case IF -> y.hull(operands.get(2));
      case ABS -> x.magnitude();
      case SIN, COS -> new Interval(-1, 1);
      case COSH -> x.magnitude().through(op);
      case SQRT, LN, LOG2, LOG10 -> x.within(NOT_NEGATIVE).through(op);
      case FLOOR, CEIL, ROUND -> x.through(op);
      case EXP, EXP2, EXPM1, LOG1P, ATAN, SINH, TANH, ERF, NORMCDF, LOGNORMCDF -> x.through(op);
      default -> ALL;
    };
  }

  /** 1 if no value is negative, -1 if none is positive, and else 0. */
  int sign() {
    return low >= 0 ? 1 : high <= 0 ? -1 : 0;
  }

  boolean isPoint() {
    return low == high;
  }

  Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** The part that is in the other as well; this one if they do not meet. */
  Interval within(Interval other) {
    Interval common = new Interval(Math.max(low, other.low), Math.min(high, other.high));
    return common.low <= common.high ? common : this;
  }

  /** An end that the other passes moves to 0 or to infinity, so that repeating this soon ends. */
  Interval widened(Interval other) {
    return new Interval(
        other.low >= low ? low : other.low >= 0 ? 0 : Double.NEGATIVE_INFINITY,
        other.high <= high ? high : other.high <= 0 ? 0 : Double.POSITIVE_INFINITY);
  }

  Interval squared() {
    return magnitude().times(magnitude());
  }

  private Interval magnitude() {
    return new Interval(Math.max(0, Math.max(low, -high)), Math.max(-low, high));
  }

  private Interval through(Op rising) {
    return new Interval(rising.apply(low, 0, 0), rising.apply(high, 0, 0));
  }

  private Interval times(Interval other) {
    return around(
        product(low, other.low),
        product(low, other.high),
        product(high, other.low),
        product(high, other.high));
  }

  private static double product(double x, double y) {
    return x == 0 || y == 0 ? 0 : x * y;
  }

  private Interval inverse() {
    return switch (sign()) {
      case 1 -> new Interval(1 / high, 1 / Math.abs(low));
      case -1 -> new Interval(-1 / Math.abs(high), 1 / low);
      default -> ALL;
    };
  }

  private Interval power(Interval exponent) {
    boolean even = exponent.isPoint() && exponent.low % 2 == 0;
    boolean fractional = exponent.isPoint() && exponent.low != Math.rint(exponent.low);
    Interval base = even ? magnitude() : fractional ? within(NOT_NEGATIVE) : this;
    return base.low < 0
        ? ALL
        : around(
            StrictMath.pow(Math.abs(base.low), exponent.low),
            StrictMath.pow(Math.abs(base.low), exponent.high),
            StrictMath.pow(base.high, exponent.low),
            StrictMath.pow(base.high, exponent.high));
  }
}
