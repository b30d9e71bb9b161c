package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Span;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** An expression as written. */
public sealed interface Expr {
  Span span();

  /** A number. */
  record Literal(double value, Span span) implements Expr {}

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

  /** Visits every use of a name, from left to right. */
  default void forEachName(Consumer<Name> visitor) {
    if (this instanceof Name name) {
      visitor.accept(name);
    } else if (this instanceof Call call) {
      call.arguments().forEach(argument -> argument.forEachName(visitor));
    } else if (this instanceof Chain chain) {
      chain.operands().forEach(operand -> operand.forEachName(visitor));
    }
  }
}
