package dev.turnpike.model.graph;

import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.math.LogGamma;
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
  /** The angle of the point whose y is the first operand, and whose x is the second. */
  ATAN2,
  MIN,
  MAX,
  LESS,
  AT_MOST,
  EQUAL,
  AND,
  OR,
  IF,
  /** 1 for a number, and 0 for NaN. */
  PRESENT,
  ABS("abs"),
  FLOOR("floor"),
  CEIL("ceil"),
  /** Halves go away from 0. */
  ROUND("round"),
  SQRT("sqrt"),
  EXP("exp"),
  /** 2^x. */
  EXP2,
  EXPM1("expm1"),
  LN("ln"),
  LOG1P("log1p"),
  LOG2("log2"),
  LOG10("log10"),
  SIN("sin"),
  COS("cos"),
  TAN("tan"),
  ASIN("asin"),
  ACOS("acos"),
  ATAN("atan"),
  SINH("sinh"),
  COSH("cosh"),
  TANH("tanh"),
  ERF("erf"),
  NORMCDF("normcdf"),
  LOGNORMCDF("lognormcdf"),
  LGAMMA("lgamma"),
  /** The first derivative of LGAMMA; the second and the third follow. */
  DIGAMMA,
  TRIGAMMA,
  TETRAGAMMA;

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

  /** Whether it is constant but for its jumps, and so passes on no slope. */
  public boolean isStep() {
    return switch (this) {
      case LESS, AT_MOST, EQUAL, AND, OR, PRESENT, FLOOR, CEIL, ROUND -> true;
      default -> false;
    };
  }

  /** Roughly what it costs in the kernel, in additions. The slowest have no loop of their own. */
  public int work() {
    return switch (this) {
      case EXP, EXP2, LN, LOG2 -> 4;
      case POWER -> 8;
      case EXPM1, LOG1P, LOG10, SIN, COS, TAN, ASIN, ACOS, ATAN, ATAN2, SINH, COSH, TANH -> 30;
      case ERF, NORMCDF, LOGNORMCDF, LGAMMA, DIGAMMA, TRIGAMMA, TETRAGAMMA -> 30;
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
      case PRESENT -> Double.isNaN(x) ? 0 : 1;
      case FLOOR -> Math.floor(x);
      case CEIL -> Math.ceil(x) + 0.0;
      case ROUND -> Math.abs(x % 1) == 0.5 ? x + x % 1 : Math.rint(x) + 0.0;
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
      case LOG10 -> StrictMath.log10(x);
      case ASIN -> StrictMath.asin(x);
      case ACOS -> StrictMath.acos(x);
      case ATAN -> StrictMath.atan(x);
      case ATAN2 -> StrictMath.atan2(x, y);
      case SINH -> StrictMath.sinh(x);
      case COSH -> StrictMath.cosh(x);
      case ERF -> Normal.erf(x);
      case LGAMMA -> LogGamma.of(x);
      case DIGAMMA -> LogGamma.derivative(1, x);
      case TRIGAMMA -> LogGamma.derivative(2, x);
      case TETRAGAMMA -> LogGamma.derivative(3, x);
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
      case PRESENT, FLOOR, CEIL, ROUND -> 0;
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
      case LOG10 -> 1 / (x * Logarithm.LN_10);
      case ASIN -> 1 / Math.sqrt((1 - x) * (1 + x));
      case ACOS -> -1 / Math.sqrt((1 - x) * (1 + x));
      case ATAN -> 1 / (1 + x * x);
      case SINH -> StrictMath.cosh(x);
      case COSH -> StrictMath.sinh(x);
      case ERF -> Normal.ERF_SLOPE * Exponential.NATURAL.of(-x * x);
      case LGAMMA -> LogGamma.derivative(1, x);
      case DIGAMMA -> LogGamma.derivative(2, x);
      case TRIGAMMA -> LogGamma.derivative(3, x);
      case TETRAGAMMA -> LogGamma.derivative(4, x);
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
