package dev.turnpike.model.graph;

import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Normal;
import dev.turnpike.model.math.Power;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a node computes. {@link #apply} is the definition: the kernel's loops give the same bits.
 *
 * <p>Truth is 1 and falsehood 0. A test of NaN is NaN, so that a failure cannot pass for an answer.
 */
public enum Op {
  /** A number, or one for each period. */
  KNOWN,
  /** The period's number, from 0. */
  PERIOD,
  /** A coordinate of the candidate. */
  INPUT,
  /** The period in which an event is made to fire, on a smooth branch. */
  HELD,
  /** A value handed from one period to the next. */
  CARRY,
  /** What a carry holds after the last period. */
  END,
  /** The first operand in the true model, and the second on a smooth branch. */
  EITHER,
  /** The value being tried in the search for a root. */
  UNKNOWN,
  /**
   * Nearly a root, with no derivative. Its operands are the unknown, the residual and its slope,
   * the bounds, and the residual at each bound.
   */
  ROOT,

  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  MIN,
  MAX,
  LESS,
  AT_MOST,
  EQUAL,
  AND,
  OR,
  IF,

  ABS("abs"),
  FLOOR("floor"),
  SQRT("sqrt"),
  EXP("exp"),
  /** 2^x. */
  EXP2,
  EXPM1("expm1"),
  LN("ln"),
  LOG1P("log1p"),
  LOG2("log2"),
  SIN("sin"),
  COS("cos"),
  TAN("tan"),
  ATAN("atan"),
  TANH("tanh"),
  NORMCDF("normcdf"),
  LOGNORMCDF("lognormcdf");

  private final @Nullable String function;

  Op() {
    function = null;
  }

  Op(String function) {
    this.function = function;
  }

  /** The functions of one argument, by their names in the language. */
  public static Map<String, Op> functions() {
    Map<String, Op> functions = new TreeMap<>(Map.of("log", LN));
    for (Op op : values()) {
      if (op.function != null) {
        functions.put(op.function, op);
      }
    }
    return functions;
  }

  /** Roughly what it costs in the kernel, in additions. The slowest have no loop of their own. */
  public int work() {
    return switch (this) {
      case EXP, EXP2, LN, LOG2 -> 4;
      case POWER -> 8;
      case EXPM1, LOG1P, SIN, COS, TAN, ATAN, TANH, NORMCDF, LOGNORMCDF -> 30;
      default -> 1;
    };
  }

  /** The value at these operands, of which those beyond the operation's own are ignored. */
  public double apply(double x, double y, double z) {
    return switch (this) {
      case EITHER -> x;
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case POWER -> Power.of(x, y);
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case LESS -> less(x, y);
      case AT_MOST -> 1 - less(y, x);
      case EQUAL -> equal(x, y);
      case AND -> x == 0 || y == 0 ? 0 : less(0, Math.abs(x) + Math.abs(y));
      case OR -> Math.abs(x) > 0 || Math.abs(y) > 0 ? 1 : less(0, x + y);
      case IF -> choose(x, y, z);
      case ABS -> Math.abs(x);
      case FLOOR -> Math.floor(x);
      case SQRT -> Math.sqrt(x);
      case EXP -> Exponential.NATURAL.of(x);
      case EXP2 -> Exponential.BINARY.of(x);
      case EXPM1 -> StrictMath.expm1(x);
      case LN -> Logarithm.NATURAL.of(x);
      case LOG1P -> StrictMath.log1p(x);
      case LOG2 -> Logarithm.BINARY.of(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case ATAN -> StrictMath.atan(x);
      case TANH -> StrictMath.tanh(x);
      case NORMCDF -> Normal.cdf(x);
      case LOGNORMCDF -> Normal.logCdf(x);
      case KNOWN, PERIOD, INPUT, HELD, CARRY, END, UNKNOWN, ROOT ->
          throw new IllegalStateException(this + " is not a function of its operands");
    };
  }

  /** The derivative of a function of one argument at x, where it has the given value. */
  public double slope(double x, double value) {
    return switch (this) {
      case ABS -> Math.signum(x);
      case FLOOR -> 0;
      case SQRT -> 0.5 / value;
      case EXP -> value;
      case EXP2 -> Logarithm.LN_2 * value;
      case EXPM1 -> Exponential.NATURAL.of(x);
      case LN -> 1 / x;
      case LOG1P -> 1 / (1 + x);
      case LOG2 -> 1 / (x * Logarithm.LN_2);
      case SIN -> StrictMath.cos(x);
      case COS -> -StrictMath.sin(x);
      case TAN -> 1 + value * value;
      case ATAN -> 1 / (1 + x * x);
      case TANH -> 1 - value * value;
      case NORMCDF -> Normal.density(x);
      case LOGNORMCDF -> Normal.logCdfSlope(x);
      default -> throw new IllegalStateException(this + " is not a function of one argument");
    };
  }

  public static double less(double x, double y) {
    return x < y ? 1 : x >= y ? 0 : Double.NaN;
  }

  public static double equal(double x, double y) {
    return x == y ? 1 : Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : 0;
  }

  public static double choose(double test, double then, double otherwise) {
    return test == 0 ? otherwise : Double.isNaN(test) ? test : then;
  }
}
