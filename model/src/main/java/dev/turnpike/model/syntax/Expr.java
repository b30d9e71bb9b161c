package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** An expression as written. */
public sealed interface Expr {
  Span span();

  /** A number. */
  record Literal(double value, Span span) implements Expr {}

  /** A known number for each period. */
  record Series(double[] values, Span span) implements Expr {}

  /** A use of a name, or the place that declares it. */
  record Name(String text, Span span) implements Expr {}

  /**
   * A function applied to arguments. The operators {@code -} and {@code not} count as functions.
   */
  record Call(Name function, List<Expr> arguments, Span span) implements Expr {}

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
  record Over(Name function, Expr term, List<Loop> loops, Span span) implements Expr {}

  /** {@code index in first..last}. */
  record Loop(Name index, Expr first, Expr last) {}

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
    } else if (this instanceof Call call) {
      call.arguments().forEach(argument -> argument.forEachName(visitor));
    } else if (this instanceof Chain chain) {
      chain.operands().forEach(operand -> operand.forEachName(visitor));
    }
  }
}
