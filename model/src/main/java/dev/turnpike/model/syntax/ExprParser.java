package dev.turnpike.model.syntax;

import dev.turnpike.model.syntax.Token.Kind;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses expressions by recursive descent, loosest operator first. */
final class ExprParser {
  private static final Set<String> OPERATOR_WORDS = Set.of("and", "or", "not");

  private final Tokens tokens;
  private int depth;

  ExprParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Expr expression() {
    return chain(Set.of("or"), this::conjunction);
  }

  private Expr conjunction() {
    return chain(Set.of("and"), this::negation);
  }

  private Expr negation() {
    return tokens.peek().is("not")
        ? prefixed(this::negation)
        : chain(Expr.Chain.COMPARISONS, this::sum);
  }

  private Expr sum() {
    return chain(Set.of("+", "-"), this::product);
  }

  private Expr product() {
    return chain(Set.of("*", "/"), this::signed);
  }

  private Expr signed() {
    if (tokens.accept("+")) {
      return nested(this::signed);
    }
    return tokens.peek().is("-") ? prefixed(this::signed) : power();
  }

  private Expr power() {
    Token first = tokens.peek();
    Expr base = atom();
    if (!tokens.accept("^")) {
      return base;
    }
    return new Expr.Chain(List.of(base, nested(this::signed)), List.of("^"), tokens.since(first));
  }

  private Expr atom() {
    Token first = tokens.peek();
    if (first.kind() == Kind.NUMBER) {
      return new Expr.Literal(Numbers.parse("number", tokens.take().text()), first.span());
    }
    if (tokens.accept("(")) {
      Expr inner = nested(this::expression);
      close(first);
      return inner;
    }
    Expr.Name name =
        name(
            "a number, a name or '('",
            "Complete the expression. To continue it on the next line, indent that line.");
    Token bracket = tokens.peek();
    if (!tokens.accept("(")) {
      return bracket.is("[") ? new Expr.Element(name, subscripts(), tokens.since(first)) : name;
    }
    if (name.text().equals("external")) {
      throw name.span()
          .error(
              "external(...) must be the whole objective",
              "Write: minimize external(\"name\"), and do the arithmetic in the program.");
    }
    List<Expr> arguments = new ArrayList<>();
    do {
      arguments.add(nested(this::expression));
    } while (tokens.accept(","));
    Expr early = guard();
    List<Expr.Loop> loops = loops();
    Expr guard = early == null ? guard() : early;
    close(bracket);
    if (guard != null) {
      arguments.set(0, guarded(name, arguments, guard, !loops.isEmpty()));
    }
    if (loops.isEmpty()) {
      return new Expr.Call(name, arguments, tokens.since(first));
    }
    if (arguments.size() > 1 || !Set.of("sum", "min", "max").contains(name.text())) {
      throw name.span()
          .error(
              "only one term of a sum, min or max can run over an index",
              "Write it as in: sum(c[i] for i in 1..10)");
    }
    return new Expr.Over(name, arguments.get(0), loops, tokens.since(first));
  }

  /** The test after {@code when}, if that word follows. */
  @Nullable Expr guard() {
    return tokens.accept("when") ? nested(this::expression) : null;
  }

  private static Expr guarded(
      Expr.Name function, List<Expr> arguments, Expr test, boolean overIndex) {
    Set<String> allowed = overIndex ? Set.of("sum", "min", "max") : Set.of("sum", "integral");
    if (arguments.size() > 1 || !allowed.contains(function.text())) {
      throw test.span()
          .error(
              "'when' can limit a sum or a constraint, but not this",
              "Write it as in: sum(e when t > 0). Elsewhere, use if(test, a, b).");
    }
    return when(test, arguments.get(0), Expr.Over.neutral(function.text()));
  }

  static Expr when(Expr test, Expr term, double otherwise) {
    return new Expr.Call(
        Expr.WHEN, List.of(test, term, new Expr.Literal(otherwise, test.span())), term.span());
  }

  /** {@code a, b, [c, d]}, as a call of {@link Expr#LIST}. */
  Expr.Call list() {
    Token first = tokens.peek();
    List<Expr> items = new ArrayList<>();
    do {
      if (tokens.accept("[")) {
        items.add(nested(this::list));
        tokens.expect("]", "Separate the values with commas, as in: [1, 0], [0.5, 1]");
      } else {
        items.add(expression());
      }
    } while (tokens.accept(","));
    return new Expr.Call(Expr.LIST, items, tokens.since(first));
  }

  /** The subscripts of a declaration, each of which may be a range; none if no bracket follows. */
  List<Expr.Loop> axes(Expr.Name family) {
    List<Expr.Loop> axes = new ArrayList<>();
    if (tokens.accept("[")) {
      do {
        axes.add(
            new Expr.Loop(
                family, nested(this::expression), tokens.accept("..") ? nested(this::sum) : null));
      } while (tokens.accept(","));
      tokens.expect("]", "Write a member of a family as in: c[i + 1]");
    }
    return axes;
  }

  /** {@code [a, b]}; none if no bracket follows. */
  private List<Expr> subscripts() {
    List<Expr> subscripts = new ArrayList<>();
    if (tokens.accept("[")) {
      do {
        subscripts.add(nested(this::expression));
      } while (tokens.accept(","));
      tokens.expect("]", "Write a member of a family as in: c[i + 1]");
    }
    return subscripts;
  }

  /** {@code for i in a..b, j in c..d}; none if no {@code for} follows. */
  List<Expr.Loop> loops() {
    String form = "Write the range of an index as in: for i in 1..10";
    List<Expr.Loop> loops = new ArrayList<>();
    while (tokens.accept(loops.isEmpty() ? "for" : ",")) {
      Expr.Name index = name("the name of an index", form);
      tokens.expect("in", form);
      Expr first = nested(this::sum);
      if (!(first instanceof Expr.Name) && !tokens.peek().is("..")) {
        throw tokens.unexpected("'..'", form);
      }
      loops.add(new Expr.Loop(index, first, tokens.accept("..") ? nested(this::sum) : null));
      if (loops.size() > Limits.NESTING) {
        throw index
            .span()
            .error("there are more than " + Limits.NESTING + " indices", "Use fewer.");
      }
    }
    return loops;
  }

  Expr.Name name(String wanted, String remedy) {
    Token token = tokens.peek();
    if (token.kind() != Kind.WORD || OPERATOR_WORDS.contains(token.text())) {
      throw tokens.unexpected(wanted, remedy);
    }
    return new Expr.Name(tokens.take().text(), token.span());
  }

  /** The remedy for a token that stands where an expression should have ended. */
  String strayRemedy() {
    Token stray = tokens.peek();
    if (stray.is("=")) {
      return "Compare with ==, <= or >=.";
    }
    if (stray.is(",")) {
      return "Write decimals with a point, as in 0.5, and give each declaration a line of its own.";
    }
    if (stray.is("when") || stray.is("if")) {
      return "Write if(test, a, b) for a choice. A sum or a constraint can end in 'when', as in: require u >= 1 when t > 0";
    }
    if (stray.is(")") || stray.is("]")) {
      return "Remove it, or add the bracket that it should close.";
    }
    return stray.is("[")
        ? "Group with round brackets. A name stands for its value in the current period."
        : "Put an operator before it, as in 2 * x, or start a comment with #.";
  }

  private void close(Token opening) {
    if (tokens.peek().kind() == Kind.END) {
      throw opening
          .span()
          .error(
              "this '(' is never closed",
              "Add ')'. To continue on the next line, indent that line.");
    }
    tokens.expect(")", strayRemedy());
  }

  private Expr prefixed(Supplier<Expr> operand) {
    Token operator = tokens.take();
    List<Expr> arguments = List.of(nested(operand));
    return new Expr.Call(
        new Expr.Name(operator.text(), operator.span()), arguments, tokens.since(operator));
  }

  private Expr chain(Set<String> allowed, Supplier<Expr> operand) {
    Token first = tokens.peek();
    List<Expr> operands = new ArrayList<>();
    List<String> operators = new ArrayList<>();
    operands.add(operand.get());
    while (tokens.peek().kind() != Kind.QUOTED && allowed.contains(tokens.peek().text())) {
      operators.add(tokens.take().text());
      operands.add(operand.get());
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Expr.Chain(operands, operators, tokens.since(first));
  }

  private Expr nested(Supplier<Expr> inner) {
    if (++depth > Limits.NESTING) {
      throw tokens
          .peek()
          .span()
          .error(
              "this expression is nested more than " + Limits.NESTING + " deep",
              "Give its inner parts names of their own.");
    }
    Expr expr = inner.get();
    depth--;
    return expr;
  }
}
