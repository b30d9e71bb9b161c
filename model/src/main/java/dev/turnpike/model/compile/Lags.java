package dev.turnpike.model.compile;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites {@code lag} into chains of states, and {@code next(k)} into a definition. */
public final class Lags {
  private static final int LONGEST = 10_000;

  private final Constants constants;
  private final Map<String, Statement.Before> befores = new HashMap<>();
  private final Map<String, Statement.Next> nexts = new TreeMap<>();
  private final Set<String> added = new HashSet<>();
  private final List<Statement> lines = new ArrayList<>();
  private final boolean hasPeriods;
  private final boolean isContinuous;

  private Lags(List<Statement> statements, Constants constants) {
    this.constants = constants;
    hasPeriods = !Statement.all(statements, Statement.Periods.class).isEmpty();
    isContinuous = !Statement.all(statements, Statement.Rate.class).isEmpty();
    Statement.all(statements, Statement.Next.class)
        .forEach(next -> nexts.putIfAbsent(next.state().text(), next));
    Set<String> known =
        Statement.all(statements, Statement.Declaration.class).stream()
            .map(line -> line.name().text())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    known.addAll(List.of(Declarations.PERIOD, Declarations.DATE));
    Statement.all(statements, Statement.Before.class).forEach(before -> declare(before, known));
  }

  public static List<Statement> rewrite(List<Statement> statements, Constants constants) {
    return statements.stream().anyMatch(Lags::concerns)
        ? new Lags(statements, constants).rewrite(statements)
        : statements;
  }

  /** Whether a statement refers to another period than its own. */
  public static boolean concerns(Statement statement) {
    return statement instanceof Statement.Before
        || statement.expressions().anyMatch(expr -> expr.contains(Lags::isShift));
  }

  private static boolean isShift(Expr expr) {
    return expr instanceof Expr.Call call && (call.is("lag") || call.is("next"));
  }

  private void declare(Statement.Before before, Set<String> known) {
    Name name = before.name();
    requirePeriods(name.span());
    if (!known.contains(name.text())) {
      throw name.span()
          .error("unknown name '" + name.text() + "'", Spelling.suggest(name.text(), known));
    }
    for (Expr value : before.values()) {
      if (value.contains(
          part -> isShift(part) || (part instanceof Expr.Call call && call.is(Expr.LIST)))) {
        throw value
            .span()
            .error(
                "this cannot be a value from before the first period",
                "List numbers, parameters or variables, as in: before p = 7, 4, 3.5");
      }
    }
    Statement.Before earlier = befores.putIfAbsent(name.text(), before);
    if (earlier != null) {
      throw name.span()
          .error(
              "'"
                  + name.text()
                  + "' already has a 'before' on line "
                  + earlier.name().span().line(),
              "List all its values on one line, the latest first.");
    }
  }

  private void requirePeriods(Span span) {
    if (!hasPeriods) {
      throw span.error(
          "this refers to another period, but the model "
              + (isContinuous ? "is in continuous time" : "has none"),
          isContinuous
              ? "Let a further state follow with a delay, as in: rate z = (x - z) / delay"
              : "Add a line such as: periods 50");
    }
  }

  private List<Statement> rewrite(List<Statement> statements) {
    List<Statement> own =
        statements.stream()
            .filter(line -> !(line instanceof Statement.Before))
            .map(line -> line.rewritten(this::shifted))
            .toList();
    return Stream.concat(own.stream().map(this::advised), lines.stream()).toList();
  }

  /** A guard on a column's missing cells does not guard its lags. */
  private Statement advised(Statement line) {
    if (line instanceof Statement.Column column
        && column.gap() != null
        && added.contains("lag(" + column.name().text() + ", 1)")) {
      Expr.Gap gap = column.gap();
      return new Statement.Column(
          column.name(),
          column.values(),
          new Expr.Gap(
              gap.problem(),
              gap.remedy() + ". Its lag needs known(lag(" + column.name().text() + ")) as well.",
              gap.span()));
    }
    return line;
  }

  private Expr shifted(Expr expr) {
    if (!isShift(expr)) {
      return expr;
    }
    Expr.Call call = (Expr.Call) expr;
    requirePeriods(call.span());
    boolean back = call.is("lag");
    if (!(call.arguments().get(0) instanceof Name name)
        || Template.isDerived(name.text())
        || call.arguments().size() > (back ? 2 : 1)) {
      throw call.span()
          .error(
              "'"
                  + call.function().text()
                  + "' takes "
                  + (back ? "a name, and perhaps a number of periods" : "the name of a state"),
              back
                  ? "Give the quantity a line of its own, and then write lag(x) or lag(x, 2)."
                  : "Write it as in: next(k)");
    }
    return back ? lag(name, distance(call), call.span()) : next(name, call.span());
  }

  private int distance(Expr.Call lag) {
    double distance = lag.arguments().size() == 1 ? 1 : constants.value(lag.arguments().get(1));
    if (!(distance >= 0 && distance <= LONGEST && distance == Math.rint(distance))) {
      throw lag.span()
          .error(
              "this lag is " + Numbers.exact(distance) + " periods",
              "Give a whole number from 0 to "
                  + Numbers.count(LONGEST)
                  + ". For a state's later value, write next(k).");
    }
    return (int) distance;
  }

  private Expr lag(Name name, int distance, Span span) {
    Template text = new Template(span);
    Statement.Before before = befores.get(name.text());
    Name latest = name;
    for (int n = 1; n <= distance; n++) {
      Name state = text.name("lag(" + name.text() + ", " + n + ")");
      if (added.add(state.text())) {
        lines.add(
            new Statement.State(
                state,
                before == null
                    ? text.number(0)
                    : before.values().get(Math.min(n, before.values().size()) - 1)));
        lines.add(new Statement.Next(state, latest));
      }
      latest = state;
    }
    if (before != null || distance == 0) {
      return latest;
    }
    Expr.Gap gap =
        new Expr.Gap(
            span.text() + " reaches back before the first period",
            "Give the earlier values, the latest first, with a line such as: before "
                + name.text()
                + " = 0. Or guard the use, as in: sum(... when t >= "
                + distance
                + ")",
            span);
    return text.of("if($period >= {0}, {1}, {2})", text.number(distance), latest, gap);
  }

  private Expr next(Name state, Span span) {
    Statement.Next next = nexts.get(state.text());
    if (next == null) {
      throw state
          .span()
          .error(
              "'" + state.text() + "' is not a state, so its next value is not known yet",
              "Write the equation one period later, with lag(...) on its other terms.");
    }
    Template text = new Template(span);
    Name name = text.name("next(" + state.text() + ")");
    if (added.add(name.text())) {
      lines.add(text.define(name.text(), next.value().rewritten(this::shifted)));
    }
    return name;
  }
}
