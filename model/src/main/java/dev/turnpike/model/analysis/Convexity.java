package dev.turnpike.model.analysis;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Proves a model convex by rules of composition, as in disciplined convex programming (Grant, Boyd
 * and Ye, 2006). A state is what its first value is and its law of motion keeps, by induction over
 * the periods. Integers count as reals.
 */
public final class Convexity {
  /** Each pass can only lose properties. If they have not settled by then, nothing is proved. */
  private static final int MOST_PASSES = 50;

  /** A term that is a whole power of another, times a constant of this sign. */
  private record Monomial(Node base, double exponent, int sign) {}

  private final Terms terms;
  private final Ranges ranges;
  private final Map<Node, Curvature> curvatures = new HashMap<>();
  private final Map<Node, Monomial> monomials = new HashMap<>();

  private Convexity(Terms terms) {
    this.terms = terms;
    // Branch and bound also trusts a descent that finds no feasible point, which needs convexity
    // in the whole box.
    boolean branches = terms.model.layout().box().integers().length > 0;
    ranges = branches ? new Ranges(terms, (node, range) -> range) : Ranges.whereFeasible(terms);
  }

  /** {@code parameters} are the coordinates that stand for uncertain parameters. */
  public static boolean isProved(Formulation model, BitSet parameters) {
    return model.program().isEmpty()
        && model.events().isEmpty()
        && model.roots().isEmpty()
        && new Convexity(new Terms(model, parameters)).proves(model);
  }

  private boolean proves(Formulation model) {
    Map<Node, Curvature> carried = new HashMap<>();
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      for (Node node : terms.computed) {
        Curvature found =
            node.op() == Op.CARRY ? carried.getOrDefault(node, Curvature.CONSTANT) : compose(node);
        curvatures.put(node, ranges.of(node).low() >= 0 ? found.notNegative() : found);
      }
      // An equality is two rows of opposite signs, so it must be affine.
      if (!of(model.cost()).convex() || !model.rows().stream().allMatch(row -> of(row).convex())) {
        return false;
      }
      if (!weaken(carried)) {
        return true;
      }
    }
    return false;
  }

  /** Drops what the states were assumed to be but are not, and returns whether there was any. */
  private boolean weaken(Map<Node, Curvature> carried) {
    boolean changed = false;
    for (Node node : terms.computed) {
      if (node.op() == Op.CARRY) {
        Graph.Carry definition = terms.graph.definition(node);
        Curvature kept = of(node).and(of(definition.initial())).and(of(definition.next()));
        // A degree could rise with every pass.
        kept =
            new Curvature(
                kept.constant(),
                kept.convex(),
                kept.concave(),
                kept.logConvex(),
                kept.rootConvex(),
                Curvature.NO_DEGREE);
        changed |= !kept.equals(carried.put(node, kept));
      }
    }
    return changed;
  }

  private Curvature of(Node node) {
    Curvature found = curvatures.get(node);
    return found != null
        ? found
        : ranges.of(node).low() >= 0 ? Curvature.CONSTANT.notNegative() : Curvature.CONSTANT;
  }

  private Curvature compose(Node node) {
    monomials.remove(node);
    if (node.op() == Op.INPUT) {
      return terms.chosen(node).findAny().isPresent() ? Curvature.AFFINE : Curvature.CONSTANT;
    }
    if (node.op() == Op.END) {
      return of(terms.graph.definition(node.operand(0)).next());
    }
    if (terms.sources(node).isEmpty()) {
      return Curvature.UNKNOWN;
    }
    if (node.operands().stream().allMatch(operand -> of(operand).constant())) {
      return Curvature.CONSTANT;
    }
    Node a = node.operand(0);
    Node b = node.operand(node.operands().size() > 1 ? 1 : 0);
    Curvature x = of(a);
    Curvature y = of(b);
    return switch (node.op()) {
      case ADD -> x.plus(y);
      case SUBTRACT -> x.plus(y.negated());
      case MULTIPLY -> product(node, a, b);
      case DIVIDE -> quotient(a, b);
      case POWER ->
          x.constant()
              ? exponential(ranges.of(a), y)
              : y.constant() && ranges.of(b).isPoint()
                  ? power(a, ranges.of(b).low())
                  : Curvature.UNKNOWN;
      case SQRT -> power(a, 0.5);
      case EXP, EXP2 -> exponential(Interval.around(2), x);
      case EXPM1 -> Curvature.of(x.convex(), false);
      case COSH -> Curvature.of(x.affine(), false);
      case LN, LOG2, LOG10 ->
          Curvature.of(x.logConvex(), x.concave() || x.degree() < Curvature.NO_DEGREE);
      case LOG1P -> Curvature.of(x.logConvex(), x.concave());
      case LOGNORMCDF -> Curvature.of(false, x.concave());
      case ABS -> sign(a) == 0 ? Curvature.of(x.affine(), false) : x.scaled(sign(a));
      case MAX -> Curvature.of(x.convex() && y.convex(), false);
      case MIN -> Curvature.of(false, x.concave() && y.concave());
      case IF -> x.constant() ? y.and(of(node.operand(2))) : Curvature.UNKNOWN;
      default -> Curvature.UNKNOWN;
    };
  }

  private int sign(Node node) {
    return ranges.of(node).sign();
  }

  /** The graph writes small whole powers as products. */
  private Curvature product(Node node, Node a, Node b) {
    Curvature x = of(a);
    Curvature y = of(b);
    if (x.constant() || y.constant()) {
      Node factor = x.constant() ? a : b;
      Node other = x.constant() ? b : a;
      Monomial inner = monomial(other);
      monomials.put(
          node, new Monomial(inner.base(), inner.exponent(), inner.sign() * sign(factor)));
      return of(other).scaled(sign(factor));
    }
    Monomial first = monomial(a);
    Monomial second = monomial(b);
    if (first.base() == second.base()) {
      Monomial both =
          new Monomial(
              first.base(),
              first.exponent() + second.exponent(),
              a == b ? 1 : first.sign() * second.sign());
      monomials.put(node, both);
      return power(both.base(), both.exponent()).scaled(both.sign());
    }
    if (isEntropy(a, b) || isEntropy(b, a)) {
      return Curvature.of(true, false);
    }
    return new Curvature(
        false, false, false, x.logConvex() && y.logConvex(), false, x.degree() + y.degree());
  }

  private Monomial monomial(Node node) {
    return monomials.getOrDefault(node, new Monomial(node, 1, 1));
  }

  private boolean isEntropy(Node factor, Node logarithm) {
    return (logarithm.op() == Op.LN || logarithm.op() == Op.LOG2)
        && logarithm.operand(0) == factor
        && of(factor).affine();
  }

  private Curvature quotient(Node a, Node b) {
    if (of(b).constant()) {
      return of(a).scaled(sign(b));
    }
    if (of(a).constant()) {
      return power(b, -1).scaled(sign(a));
    }
    return Curvature.of(of(a).rootConvex() && of(b).concave() && sign(b) > 0, false);
  }

  private Curvature power(Node base, double p) {
    Curvature x = of(base);
    // A fractional power is undefined below 0, which leaves a convex set if the base is concave.
    boolean positive = sign(base) > 0 || (p != Math.rint(p) && x.concave());
    double degree = positive ? x.notNegative().degree() : Curvature.NO_DEGREE;
    if (p <= 0) {
      return new Curvature(
          false, false, false, degree < Curvature.NO_DEGREE, false, Curvature.NO_DEGREE);
    }
    boolean even = p % 2 == 0;
    boolean convexMagnitude =
        (positive && x.convex()) || (even && (x.affine() || (sign(base) < 0 && x.concave())));
    return new Curvature(
        false,
        (convexMagnitude && p >= 1) || (x.rootConvex() && p >= 0.5),
        false,
        x.logConvex(),
        (convexMagnitude && p >= 2) || (x.rootConvex() && p >= 1),
        p * degree);
  }

  private static Curvature exponential(Interval base, Curvature exponent) {
    boolean logConvex =
        base.low() > 0
            && (exponent.affine()
                || (base.low() >= 1 && exponent.convex())
                || (base.high() <= 1 && exponent.concave()));
    return new Curvature(false, false, false, logConvex, false, Curvature.NO_DEGREE);
  }
}
