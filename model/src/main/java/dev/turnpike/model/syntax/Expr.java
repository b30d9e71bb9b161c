package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An expression as written. */
public sealed interface Expr {
  /**
   * The function of {@code term when test}. Its arguments are those of an {@code if}, but the test
   * may not depend on decisions.
   */
  String WHEN = "$when";

  /** The function that lists the values of a {@link Statement.ParamList}. */
  String LIST = "$list";

  /** The function that picks by its first argument among pairs of an index and a member. */
  String MEMBER = "$member";

  /** The function that gives the derivative of one name in another. */
  String SLOPE = "$slope";

  Span span();

  /** A value that does not exist, and the error if the objective or a constraint needs it. */
  record Gap(String problem, String remedy, Span span) implements Expr {}

  /** A number. */
  record Literal(double value, Span span) implements Expr {}

  /** A known number for each period. */
  record Series(double[] values, Span span) implements Expr {}

  /** A use of a name, or the place that declares it. */
  record Name(String text, Span span) implements Expr {}

  /**
   * A function applied to arguments. The operators {@code -} and {@code not} count as functions.
   */
  record Call(Name function, List<Expr> arguments, Span span) implements Expr {
    public Call(String function, List<Expr> arguments, Span span) {
      this(new Name(function, span), arguments, span);
    }

    public boolean is(String name) {
      return function.text().equals(name);
    }
  }

  /** Operands joined by operators of one precedence: a list, so that long sums stay shallow. */
  record Chain(List<Expr> operands, List<String> operators, Span span) implements Expr {
    static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    public boolean compares() {
      return COMPARISONS.contains(operators.get(0));
    }
  }

  /** {@code family[subscripts]}, until families are written out. */
  record Element(Name family, List<Expr> subscripts, Span span) implements Expr {}

  /** {@code function(term for loops)}, until families are written out. */
  record Over(Name function, Expr term, List<Loop> loops, Span span) implements Expr {
    /** The value of a function over no terms. */
    public static double neutral(String function) {
      return switch (function) {
        case "min" -> Double.POSITIVE_INFINITY;
        case "max" -> Double.NEGATIVE_INFINITY;
        default -> 0;
      };
    }
  }

  /** {@code index in first..last}; without a last, the first names a set. */
  record Loop(Name index, Expr first, @Nullable Expr last) {
    List<Expr> ends() {
      return last == null ? List.of(first) : List.of(first, last);
    }
  }

  /** Whether it or any part of it passes a test. */
  default boolean contains(Predicate<Expr> test) {
    for (Expr part : parts()) {
      if (part.contains(test)) {
        return true;
      }
    }
    return test.test(this);
  }

  /** Its arguments or operands. */
  default List<Expr> parts() {
    return this instanceof Call call
        ? call.arguments()
        : this instanceof Chain chain ? chain.operands() : List.of();
  }

  /** Every use of a name, from left to right. */
  default List<Name> names() {
    List<Name> names = new ArrayList<>();
    forEachName(names::add);
    return names;
  }

  /** The expression with a rule applied to every part, innermost first. */
  default Expr rewritten(UnaryOperator<Expr> rule) {
    return rule.apply(withParts(part -> part.rewritten(rule)));
  }

  /** The expression with each of its arguments or operands replaced. */
  default Expr withParts(UnaryOperator<Expr> change) {
    if (this instanceof Call call) {
      return new Call(call.function(), changed(call.arguments(), change), call.span());
    }
    return this instanceof Chain chain
        ? new Chain(changed(chain.operands(), change), chain.operators(), chain.span())
        : this;
  }

  /** A stream here would use up the stack within the limit on nesting. */
  private static List<Expr> changed(List<Expr> parts, UnaryOperator<Expr> change) {
    List<Expr> changed = new ArrayList<>(parts);
    changed.replaceAll(change);
    return changed;
  }

  private void forEachName(Consumer<Name> visitor) {
    if (this instanceof Name name) {
      visitor.accept(name);
    }
    for (Expr part : parts()) {
      part.forEachName(visitor);
    }
  }
}
