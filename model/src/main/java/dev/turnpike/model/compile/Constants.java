package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Numbers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out what must be known before a model is compiled, such as indices, from numbers and plain
 * parameters.
 */
public final class Constants {
  private final String file;
  private final Map<String, Expr> parameters = new HashMap<>();
  private final Map<String, Double> values = new HashMap<>();
  private final Set<String> uncertain;
  private final Set<String> open = new HashSet<>();
  private @Nullable Scope arithmetic;

  public Constants(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Set<String> uncertain) {
    this.file = file;
    this.uncertain = uncertain;
    Statement.all(statements, Statement.Param.class).forEach(this::add);
    settings.forEach((name, value) -> values.put(Names.canonical(name), value));
  }

  void add(Statement.Param param) {
    parameters.put(param.name().text(), param.value());
  }

  boolean isParameter(Name name) {
    return parameters.containsKey(name.text()) || name.text().matches("pi|inf");
  }

  public boolean isConstant(Expr expr) {
    return expr.names().stream()
        .allMatch(name -> parameters.containsKey(name.text()) && !uncertain.contains(name.text()));
  }

  int whole(Expr expr) {
    double value = value(expr);
    if (value != Math.rint(value) || Math.abs(value) > 1e9) {
      throw expr.span()
          .error(
              "this index is " + Numbers.exact(value),
              "An index is a whole number of at most nine digits.");
    }
    return (int) value;
  }

  public double value(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value();
    }
    if (arithmetic == null) {
      arithmetic =
          new Scope(
              new Graph(),
              new Declarations(
                  file, List.of(new Statement.Objective(false, expr, null, expr.span()))),
              () -> 1);
    }
    return arithmetic.translate(expr.rewritten(this::asNumber)).value(0);
  }

  private Expr asNumber(Expr part) {
    boolean builtIn =
        part instanceof Name name
            && name.text().matches("pi|inf")
            && !parameters.containsKey(name.text());
    if (builtIn
        || !(part instanceof Name || part instanceof Expr.Element || part instanceof Expr.Over)) {
      return part;
    }
    if (!(part instanceof Name name)
        || !isConstant(name)
        || open.size() > Limits.NESTING
        || !open.add(name.text())) {
      throw part.span()
          .error(
              "this must be a constant, so it cannot depend on '" + part.span().text() + "'",
              "Use numbers, plain parameters that are certain, and indices that a 'for' gives, as in: for i in 1..10");
    }
    if (!values.containsKey(name.text())) {
      values.put(name.text(), value(requireNonNull(parameters.get(name.text()))));
    }
    open.remove(name.text());
    return new Expr.Literal(requireNonNull(values.get(name.text())), name.span());
  }
}
