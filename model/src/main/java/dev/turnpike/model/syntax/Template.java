package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Span;

/** Writes the expressions of a rewritten model. Their errors point at a line of the user's own. */
public record Template(Span span) {
  /** Starts the names that a rewrite adds. No model can write it, and no result shows it. */
  public static final String HIDDEN = "$";

  private static final String HIDDEN_WORD = "hidden_";
  private static final String PART_WORD = "part_";

  /** Whether a rewrite added this name. */
  public static boolean isHidden(String name) {
    return name.startsWith(HIDDEN) || isDerived(name);
  }

  /** Whether the name is one such as {@code lag(x, 2)}, which messages show and results do not. */
  public static boolean isDerived(String name) {
    return name.endsWith(")");
  }

  /** Parses text in which {@code $name} is a hidden name and {@code {0}} the first part. */
  public Expr of(String text, Expr... parts) {
    String plain = text.replace(HIDDEN, HIDDEN_WORD).replace("{", PART_WORD).replace("}", "");
    return placed(
        new ExprParser(new Tokens(Lexer.statements("template", plain).get(0))).expression(), parts);
  }

  public Expr number(double value) {
    return new Expr.Literal(value, span);
  }

  public Expr.Name name(String text) {
    return new Expr.Name(text, span);
  }

  public Statement.Definition define(String name, Expr value) {
    return new Statement.Definition(name(name), value, false, "");
  }

  public Statement.Range range(Expr lower, Expr upper) {
    return new Statement.Range(lower, upper, span);
  }

  /** {@code meaning} is what a message calls the constraint. */
  public Statement.Require require(String meaning, String comparison, Expr... parts) {
    return new Statement.Require((Expr.Chain) of(comparison, parts), meaning);
  }

  private Expr placed(Expr expr, Expr[] parts) {
    if (expr instanceof Expr.Name name) {
      return name.text().startsWith(PART_WORD)
          ? parts[Integer.parseInt(name.text().substring(PART_WORD.length()))]
          : name(name.text().replace(HIDDEN_WORD, HIDDEN));
    }
    if (expr instanceof Expr.Call call) {
      return new Expr.Call(
          name(call.function().text().replace(HIDDEN_WORD, HIDDEN)),
          call.arguments().stream().map(each -> placed(each, parts)).toList(),
          span);
    }
    if (expr instanceof Expr.Chain chain) {
      return new Expr.Chain(
          chain.operands().stream().map(each -> placed(each, parts)).toList(),
          chain.operators(),
          span);
    }
    return number(((Expr.Literal) expr).value());
  }
}
