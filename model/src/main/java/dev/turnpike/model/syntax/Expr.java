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

  /** Every use of a name, from left to right. */
  default List<Name> names() {
    List<Name> names = new ArrayList<>();
    forEachName(names::add);
    return names;
  }

  /** The expression with a rule applied to every part, innermost first. */
  default Expr rewritten(UnaryOperator<Expr> rule) {
    if (this instanceof Call call) {
      return rule.apply(
          new Call(
              call.function(),
              call.arguments().stream().map(each -> each.rewritten(rule)).toList(),
              call.span()));
    }
    if (this instanceof Chain chain) {
      return rule.apply(
          new Chain(
              chain.operands().stream().map(each -> each.rewritten(rule)).toList(),
              chain.operators(),
              chain.span()));
    }
    return rule.apply(this);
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
