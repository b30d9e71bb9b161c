package dev.turnpike.model.data;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/**
 * Declares the families that files give by a set: a table's parameters, and long or wide series.
 */
final class Tables {
  private final Sets sets;

  /** The first use of each family that the model does not declare. */
  private final Map<String, Name> wanted = new LinkedHashMap<>();

  private final Set<String> taken = new HashSet<>();

  /** What declares the members of a sheet's column, under a family's name. */
  private final Map<Sheet, BiConsumer<Integer, Name>> readers = new LinkedHashMap<>();

  private final List<Statement> lines = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();

  Tables(
      List<Statement> statements,
      Sets sets,
      BiFunction<Statement.FileName, Set<String>, Sheet> sheets) {
    this.sets = sets;
    statements.forEach(this::note);
    wanted.keySet().removeAll(taken);
    for (Statement.Data data : Statement.all(statements, Statement.Data.class)) {
      if (data.family() != null && data.set() != null) {
        readWide(
            data.family(),
            data.set(),
            sheets.apply(data.file(), Set.copyOf(sets.of(data.set()))),
            data.file().span());
      }
    }
    taken.addAll(wanted.keySet());
    for (Statement statement : statements) {
      if (statement instanceof Statement.Table table) {
        readTable(table.set(), sheets.apply(table.file(), wanted.keySet()));
      } else if (statement instanceof Statement.Data data
          && data.set() != null
          && data.family() == null) {
        readLong(data.set(), sheets.apply(data.file(), wanted.keySet()), data.file().span());
      }
    }
    Headings headings = new Headings(List.copyOf(readers.keySet()), taken);
    for (Name family : readers.isEmpty() ? List.<Name>of() : wanted.values()) {
      Headings.Found found = headings.find(family).orElseThrow(() -> headings.absent(family));
      requireNonNull(readers.get(found.sheet())).accept(found.column(), family);
    }
  }

  List<Statement> declarations() {
    return lines;
  }

  /** The rows that are periods. */
  List<Block> blocks() {
    return blocks;
  }

  /** Refuses the name of a column that gives a family, used without a subscript. */
  void requireSubscript(Name use) {
    if (!Headings.OF_THE_LANGUAGE.contains(use.text())
        && readers.keySet().stream().anyMatch(sheet -> sheet.names().contains(use.text()))) {
      throw use.span()
          .error(
              "'" + use.text() + "' has a value for each member of a set",
              "Give it a subscript, as in: " + use.text() + "[r]");
    }
  }

  private void note(Statement statement) {
    if (statement instanceof Statement.Family family
        && family.member().apply("") instanceof Statement.Declaration) {
      taken.add(family.name());
    } else if (statement instanceof Statement.ParamList list) {
      taken.add(list.name().text());
    }
    for (Expr part : statement.writtenParts()) {
      // A subscript such as t - 1 asks for no file's family, and gets its own message later.
      if (part instanceof Expr.Element element
          && element.subscripts().size() == 1
          && element.subscripts().get(0) instanceof Name subscript
          && !subscript.text().equals(Clock.TIME)) {
        wanted.putIfAbsent(element.family().text(), element.family());
      }
    }
  }

  private static Name member(Name family, String member) {
    if (family.text().equals(Clock.TIME) || family.text().equals(Clock.DATE)) {
      throw family
          .span()
          .error(
              "'" + family.text() + "' is the same for every member",
              "Write it without a subscript.");
    }
    return new Name(family.text() + "[" + member + "]", family.span());
  }

  private void readTable(Name set, Sheet sheet) {
    Map<String, int[]> rows = sets.rows(set, sheet);
    rows.forEach(
        (member, own) -> {
          if (own.length > 1) {
            throw new InputException(
                sheet.place(own[1]),
                "'" + member + "' already has row " + (own[0] + 1),
                "Keep one row for each member. If the rows are periods, write 'data' in place of 'table'.");
          }
        });
    int[] all = rows.values().stream().mapToInt(own -> own[0]).toArray();
    readers.put(
        sheet,
        (column, family) -> {
          double[] values = new Cells(sheet, column, all).values();
          int i = 0;
          for (String member : rows.keySet()) {
            Name name = member(family, member);
            Expr value =
                Double.isNaN(values[i])
                    ? new Expr.Gap(
                        "'" + name.text() + "' is missing in " + sheet.place(all[i]),
                        "Fill in the cell, or guard its use, as in: if(known("
                            + family.text()
                            + "[r]), ..., 0)",
                        family.span())
                    : new Expr.Literal(values[i], family.span());
            lines.add(new Statement.Param(name, value, ""));
            i++;
          }
        });
  }

  /** A member's rows are its periods. */
  private void readLong(Name set, Sheet sheet, Span span) {
    Map<String, Block> own = new LinkedHashMap<>();
    sets.rows(set, sheet)
        .forEach(
            (member, rows) ->
                own.put(
                    member, new Block(sheet, rows, "'" + member + "' in " + sheet.name(), span)));
    blocks.addAll(own.values());
    readers.put(
        sheet,
        (column, family) ->
            own.forEach(
                (member, block) -> lines.add(block.column(column, member(family, member)))));
  }

  private void readWide(Name family, Name set, Sheet sheet, Span span) {
    if (!taken.add(family.text())) {
      throw family
          .span()
          .error(
              "the family '" + family.text() + "' is already declared",
              "Rename or remove one of the two.");
    }
    wanted.remove(family.text());
    Block block = new Block(sheet, sheet.rows(), sheet.name(), span);
    blocks.add(block);
    Totals.requireNoLabel(sheet);
    Headings headings = new Headings(List.of(sheet), Set.copyOf(sets.of(set)));
    List<Statement.Column> columns = new ArrayList<>();
    for (String member : sets.of(set)) {
      Headings.Found found =
          headings
              .find(new Name(member, set.span()))
              .orElseThrow(
                  () ->
                      set.span()
                          .error(
                              sheet.name() + " has no column for '" + member + "'",
                              "Head a column with each member of "
                                  + set.text()
                                  + ". If the members are in rows, leave out 'as "
                                  + family.text()
                                  + "'."));
      columns.add(block.column(found.column(), member(family, member)));
    }
    Totals.check(sheet, columns.stream().map(Statement.Column::values).toList());
    sheet.suspectBlankRows();
    lines.addAll(columns);
  }
}
