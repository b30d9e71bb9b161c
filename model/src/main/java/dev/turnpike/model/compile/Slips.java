package dev.turnpike.model.compile;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds what is probably a mistake in a model that is valid. It reads the statements as parsed, so
 * a family counts as one name.
 */
public final class Slips {
  private Slips() {}

  /** Warnings of each index {@code t} in a model that has periods. */
  public static List<String> hiddenPeriods(List<Statement> statements) {
    if (statements.stream()
        .noneMatch(
            line ->
                line instanceof Statement.Periods
                    || line instanceof Statement.Data
                    || line instanceof Statement.Rate)) {
      return List.of();
    }
    return statements.stream()
        .flatMap(Slips::loops)
        .map(Expr.Loop::index)
        .filter(index -> index.text().equals(Declarations.PERIOD))
        .map(
            index ->
                "The index 't' on line "
                    + index.span().line()
                    + " hides the period, and does not pick periods: what it stands in holds in all of them."
                    + " To pick periods, write 'when', as in: require u >= 0.5 when 1 <= t <= 4. Otherwise give the index another name.")
        .distinct()
        .toList();
  }

  /**
   * Warnings of each stock that only a {@code require} keeps above a number, which leaves the last
   * period free to overdraw it.
   */
  public static List<String> overdrawable(List<Statement> statements) {
    Set<String> stocks =
        Statement.all(statements, Statement.Next.class).stream()
            .map(next -> next.state().text())
            .collect(Collectors.toCollection(HashSet::new));
    Statement.all(statements, Statement.State.class).stream()
        .filter(state -> state.domain() != null)
        .forEach(state -> stocks.remove(state.name().text()));
    List<Statement.Require> requires = Statement.all(statements, Statement.Require.class);
    requires.stream()
        .flatMap(require -> require.writtenParts().stream())
        .flatMap(
            part ->
                part instanceof Expr.Call call && call.is("next")
                    ? call.names().stream()
                    : Stream.empty())
        .forEach(name -> stocks.remove(name.text()));
    List<String> warnings = new ArrayList<>();
    for (Statement.Require require : requires) {
      Expr.Chain test = require.comparison();
      if (test.operators().equals(List.of(">="))
          && test.operands().get(0) instanceof Name stock
          && stocks.contains(stock.text())
          && test.operands().get(1) instanceof Expr.Literal floor) {
        warnings.add(
            "Line "
                + stock.span().line()
                + " limits '"
                + stock.text()
                + "' at the start of each period, so the last period can still overdraw it. To prevent that, end its 'state' line with: in ["
                + Numbers.exact(floor.value())
                + ", inf]");
      }
    }
    return warnings;
  }

  /**
   * Warnings of the states and parameters that nothing else uses, and of values for lags that
   * nothing takes.
   */
  public static List<String> unused(List<Statement> statements) {
    Set<String> used = new HashSet<>();
    Set<String> lagged = new HashSet<>();
    for (Statement statement : statements) {
      Statement line = member(statement);
      boolean isAlone = !(statement instanceof Statement.Family);
      String own =
          line instanceof Statement.Next next
              ? next.state().text()
              : line instanceof Statement.Rate rate ? rate.state().text() : "";
      for (Expr part : statement.writtenParts()) {
        nameOf(part).filter(name -> !(isAlone && name.equals(own))).ifPresent(used::add);
        if (part instanceof Expr.Call call && call.is("lag")) {
          nameOf(call.arguments().get(0)).ifPresent(lagged::add);
        }
      }
    }
    Map<String, String> warnings = new LinkedHashMap<>();
    for (Statement statement : statements) {
      Statement line = member(statement);
      Name name =
          line instanceof Statement.Param param
              ? param.name()
              : line instanceof Statement.ParamList list
                  ? list.name()
                  : line instanceof Statement.State state && state.domain() == null
                      ? state.name()
                      : null;
      if (name != null && !used.contains(name.text())) {
        warnings.putIfAbsent(
            name.text(),
            "Nothing uses the "
                + (line instanceof Statement.State ? "state" : "parameter")
                + " '"
                + name.text()
                + "' of line "
                + name.span().line()
                + ". Check the equations that should, or remove it.");
      } else if (line instanceof Statement.Before before
          && !lagged.contains(before.name().text())) {
        warnings.putIfAbsent(
            "before " + before.name().text(),
            "Nothing uses the 'before' of line "
                + before.name().span().line()
                + ". Write lag("
                + before.name().text()
                + ") where the earlier value is meant, or remove it.");
      }
    }
    return List.copyOf(warnings.values());
  }

  private static Optional<String> nameOf(Expr expr) {
    return Optional.ofNullable(
            expr instanceof Name name
                ? name
                : expr instanceof Expr.Element element ? element.family() : null)
        .map(Name::text);
  }

  private static Statement member(Statement statement) {
    return statement instanceof Statement.Family family ? family.member().apply("") : statement;
  }

  private static Stream<Expr.Loop> loops(Statement statement) {
    return Stream.concat(
        statement instanceof Statement.Family family ? family.loops().stream() : Stream.empty(),
        statement.writtenParts().stream()
            .flatMap(
                part -> part instanceof Expr.Over over ? over.loops().stream() : Stream.empty()));
  }
}
