package dev.turnpike.model.data;

import dev.turnpike.model.compile.Lags;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Declares the columns of plain data files that a model uses, once its families are written out.
 */
final class Columns {
  private final List<Statement> statements;
  private final Map<String, Name> wanted = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();

  Columns(List<Statement> statements) {
    this.statements = statements;
    Statement.uses(statements).forEach(name -> wanted.putIfAbsent(name.text(), name));
    taken.addAll(wanted.keySet());
    for (Statement.Declaration line : Statement.all(statements, Statement.Declaration.class)) {
      wanted.remove(line.name().text());
      taken.add(line.name().text());
    }
  }

  /** The first use of each name that the model does not declare. */
  Map<String, Name> wanted() {
    return wanted;
  }

  /**
   * The periods, or in continuous time the rows' times, and the columns.
   *
   * @param plain the files whose columns are series under their own names
   * @param keyed the rows of the others
   */
  List<Statement> declare(List<Block> plain, List<Block> keyed) {
    List<Block> blocks = Stream.concat(plain.stream(), keyed.stream()).toList();
    Headings headings = new Headings(plain.stream().map(Block::sheet).toList(), taken);
    Headings everywhere =
        new Headings(blocks.stream().map(Block::sheet).distinct().toList(), taken);
    Map<Name, Headings.Found> found = new LinkedHashMap<>();
    for (Name use : wanted.values()) {
      if (use.text().equals("pi") || !Headings.OF_THE_LANGUAGE.contains(use.text())) {
        headings
            .find(use)
            .ifPresentOrElse(
                column -> found.put(use, column), () -> requireOfTheLanguage(use, everywhere));
      }
    }
    List<Statement> columns = new ArrayList<>();
    plain.forEach(block -> columns.addAll(read(block, found)));

    Clock clock = new Clock(blocks);
    boolean continuous = has(Statement.Rate.class);
    Span span = blocks.get(0).span();
    List<Statement> lines = new ArrayList<>();
    lines.add(
        continuous
            ? clock.times(taken)
            : new Statement.Periods(new Expr.Literal(clock.count(), span), null, null, span));
    Name date = wanted.get(Clock.DATE);
    if (date != null || !taken.contains(Clock.DATE)) {
      (date == null ? clock.dates() : clock.column(date)).ifPresent(lines::add);
    }
    Optional.ofNullable(continuous ? null : wanted.get(Clock.TIME))
        .flatMap(clock::column)
        .ifPresent(lines::add);
    lines.addAll(columns);

    wanted.values().stream()
        .filter(use -> Headings.OF_THE_LANGUAGE.contains(use.text()) && !found.containsKey(use))
        .forEach(use -> suspectClash(use, everywhere));
    if (has(Statement.State.class)
        || has(Statement.Event.class)
        || statements.stream().anyMatch(Lags::concerns)) {
      blocks.forEach(Block::suspectOrder);
    }
    return lines;
  }

  private boolean has(Class<? extends Statement> kind) {
    return statements.stream().anyMatch(kind::isInstance);
  }

  private static void requireOfTheLanguage(Name use, Headings everywhere) {
    if (Headings.OF_THE_LANGUAGE.contains(use.text())) {
      return;
    }

    throw everywhere.absent(use);
  }

  /** A row of totals is named before any of its cells that is no number. */
  private static List<Statement.Column> read(Block block, Map<Name, Headings.Found> found) {
    Totals.requireNoLabel(block.sheet());
    List<Statement.Column> columns =
        found.entrySet().stream()
            .filter(each -> each.getValue().sheet().equals(block.sheet()))
            .sorted(Comparator.comparingInt(each -> each.getValue().column()))
            .map(each -> block.column(each.getValue().column(), each.getKey()))
            .toList();
    Totals.check(block.sheet(), columns.stream().map(Statement.Column::values).toList());
    block.sheet().suspectBlankRows();
    return columns;
  }

  /** The language's own name keeps its meaning, but a column that may have been meant is named. */
  private void suspectClash(Name use, Headings headings) {
    String word = use.text();
    List<Headings.Found> same = headings.all(word::equals);
    if (!word.equals("inf")) {
      headings.passedOver(word).stream()
          .filter(column -> same.isEmpty())
          .forEach(column -> warnPassedOver(use, column));
      return;
    }
    List<Headings.Found> near = same.isEmpty() ? headings.passedOver(word) : same;
    List<Expr> equations =
        statements.stream()
            .filter(line -> !(line instanceof Statement.Choice))
            .flatMap(Statement::expressions)
            .toList();
    if (!same.isEmpty()
        && equations.stream().anyMatch(expr -> expr.contains(Columns::computesWithInfinity))) {
      throw use.span()
          .error(
              "'inf' is infinity, so the column of that name in "
                  + same.get(0).sheet().name()
                  + " cannot be used",
              "Give the column another name, such as inflation.");
    }
    equations.stream()
        .flatMap(expr -> expr.names().stream())
        .filter(name -> name.text().equals(word))
        .findFirst()
        .ifPresent(name -> near.forEach(column -> warnPassedOver(name, column)));
  }

  private static boolean computesWithInfinity(Expr expr) {
    boolean computes =
        expr instanceof Expr.Chain chain
            ? !chain.compares()
            : expr instanceof Expr.Call call && call.arguments().size() == 1 && !call.is("-");
    return computes
        && expr.parts().stream()
            .anyMatch(part -> part instanceof Name name && name.text().equals("inf"));
  }

  private static void warnPassedOver(Name use, Headings.Found column) {
    String meaning =
        switch (use.text()) {
          case "pi" -> "is 3.14159";
          case "inf" -> "is infinity";
          default -> "counts the rows from 0";
        };
    column
        .sheet()
        .warn(
            "'"
                + use.text()
                + "' on line "
                + use.span().line()
                + " "
                + meaning
                + ", and is not the column '"
                + column.name()
                + "' of "
                + column.sheet().name()
                + ". If you mean the column, "
                + (column.name().equals(use.text())
                    ? "give it another name."
                    : "write " + column.name() + "."));
  }
}
