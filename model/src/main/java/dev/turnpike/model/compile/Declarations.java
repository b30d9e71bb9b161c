package dev.turnpike.model.compile;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Statement.Declaration;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A model's statements by name, checked for what is missing, repeated or circular. */
final class Declarations {
  static final String PERIOD = "t";
  static final String DATE = "year";

  private final List<Statement> statements;
  private final Map<String, Declaration> byName = new LinkedHashMap<>();
  private final Map<String, Statement.Next> nexts = new HashMap<>();
  private final Statement.@Nullable Periods periods;
  private final Statement.Objective objective;

  Declarations(String file, List<Statement> statements) {
    this.statements = statements;
    periods = atMostOne(Statement.Periods.class, Statement.Periods::span, "'periods'").orElse(null);
    objective =
        atMostOne(Statement.Objective.class, Statement.Objective::span, "objective")
            .orElseThrow(
                () ->
                    new InputException(
                        file,
                        "the model has no objective",
                        "Add a line that starts with 'minimize' or 'maximize'."));
    all(Declaration.class).forEach(this::declare);
    if (periods != null) {
      declareDate(periods);
    }
    all(Statement.Next.class).forEach(this::declareNext);
    for (Statement.State state : all(Statement.State.class)) {
      String name = state.name().text();
      if (!nexts.containsKey(name)) {
        throw state
            .name()
            .span()
            .error("the state '" + name + "' has no 'next'", "Add a line: next " + name + " = ...");
      }
    }
  }

  Statement.@Nullable Periods periods() {
    return periods;
  }

  Statement.Objective objective() {
    return objective;
  }

  <T> List<T> all(Class<T> kind) {
    return Statement.all(statements, kind);
  }

  Map<String, Declaration> byName() {
    return byName;
  }

  Expr next(Statement.State state) {
    return requireNonNull(nexts.get(state.name().text())).value();
  }

  /**
   * The declarations, each after those that its value within a period is computed from. Those that
   * give the number of periods come first.
   */
  List<Declaration> ordered() {
    Map<String, Declaration> first = new LinkedHashMap<>();
    for (Name name : periods == null ? List.<Name>of() : periods.count().names()) {
      first.computeIfAbsent(name.text(), byName::get);
    }
    first.putAll(byName);
    return Ordering.sort(first, this::uses);
  }

  private List<Name> uses(Declaration declaration) {
    if (declaration instanceof Statement.Root root) {
      return Roots.outer(root, byName);
    }
    boolean given =
        declaration instanceof Statement.State || declaration instanceof Statement.Choice;
    return given
        ? List.of()
        : declaration.expressions().flatMap(expr -> expr.names().stream()).toList();
  }

  private void declare(Declaration declaration) {
    Name name = declaration.name();

    if (name.text().equals("inf")
        || (periods != null
            && name.text().equals(PERIOD)
            && !(declaration instanceof Statement.Column))) {
      throw name.span()
          .error(
              "'" + name.text() + "' already has a meaning in the language",
              "Choose another name.");
    }
    Declaration earlier = byName.putIfAbsent(name.text(), declaration);
    if (earlier != null) {
      throw name.span()
          .error(
              "'" + name.text() + "' is already declared on line " + earlier.name().span().line(),
              earlier instanceof Statement.State && declaration instanceof Statement.Definition
                  ? "To give its value in the next period, write: next " + name.text() + " = ..."
                  : "Rename or remove one of the two.");
    }
    boolean needsPeriods =
        declaration instanceof Statement.State
            || declaration instanceof Statement.Event
            || (declaration instanceof Statement.Choice choice && choice.role() == Role.CONTROL);
    if (needsPeriods && periods == null) {
      throw name.span()
          .error(
              "'" + name.text() + "' has a value in each period, but the model has no periods",
              "Add a line such as: periods 50. For a single decision, write 'variable'.");
    }
  }

  /** The model may define the dates itself, unless its {@code periods} does. */
  private void declareDate(Statement.Periods stated) {
    Span span = stated.span();
    Declaration own = byName.get(DATE);
    if (own == null) {
      Expr first = Objects.requireNonNullElse(stated.first(), new Expr.Literal(0, span));
      Expr step = Objects.requireNonNullElse(stated.step(), new Expr.Literal(1, span));
      Expr elapsed = new Expr.Chain(List.of(step, new Name(PERIOD, span)), List.of("*"), span);
      Expr date = new Expr.Chain(List.of(first, elapsed), List.of("+"), span);
      byName.put(DATE, new Statement.Definition(new Name(DATE, span), date, false, ""));
    } else if (stated.first() != null || stated.step() != null) {
      throw own.name()
          .span()
          .error(
              "'year' is already given by 'periods' on line " + span.line(),
              "Remove this line, or choose another name.");
    }
  }

  private void declareNext(Statement.Next next) {
    Name name = next.state();
    if (!(byName.get(name.text()) instanceof Statement.State)) {
      List<String> states =
          all(Statement.State.class).stream().map(state -> state.name().text()).toList();
      throw name.span()
          .error(
              "'" + name.text() + "' is not a state",
              Spelling.didYouMean(name.text(), states)
                  .orElse("Declare it with its first value: state " + name.text() + " = ..."));
    }
    Statement.Next earlier = nexts.putIfAbsent(name.text(), next);
    if (earlier != null) {
      throw name.span()
          .error(
              "'" + name.text() + "' already has a 'next' on line " + earlier.state().span().line(),
              "Remove one of the two.");
    }
  }

  private <T> Optional<T> atMostOne(Class<T> kind, Function<T, Span> place, String what) {
    List<T> found = all(kind);
    if (found.size() > 1) {
      throw place
          .apply(found.get(1))
          .error(
              "the model already has its " + what + " on line " + place.apply(found.get(0)).line(),
              "Keep one of the two.");
    }
    return found.stream().findFirst();
  }
}
