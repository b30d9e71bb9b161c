package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rewrites a {@code data} statement into periods, and a declaration for each column that the model
 * uses.
 */
public final class Columns {

  private static final String DATE = "year";
  private static final Set<String> OF_THE_LANGUAGE = Set.of("t", DATE, "pi", "inf");

  private Columns() {}

  public static List<Statement> rewrite(List<Statement> statements, Optional<DataFile> file) {
    List<Statement.Data> lines = Statement.all(statements, Statement.Data.class);
    if (lines.isEmpty()) {
      if (file.isPresent()) {
        throw new InputException(
            "data", "the model reads no data", "Add a line to it such as: data \"file.csv\"");
      }
      return statements;
    }
    Span span = lines.get(lines.size() - 1).span();
    if (lines.size() > 1
        || statements.stream()
            .anyMatch(
                line -> line instanceof Statement.Periods || line instanceof Statement.Rate)) {
      throw span.error(
          "the rows of the data are the model's periods",
          "Keep one 'data' line, with no 'periods' or 'rate'. For dates, define 'year'.");
    }
    Map<String, Name> wanted = undeclared(statements);
    Sheet sheet =
        new Sheet(
            file.orElseThrow(
                () ->
                    span.error(
                        "the data did not come with the model",
                        "Send the file's text with the job.")),
            wanted.keySet());
    List<String> names = sheet.names();
    wanted.values().forEach(name -> requireColumn(name, sheet));
    boolean dated =
        Statement.all(statements, Statement.Declaration.class).stream()
            .anyMatch(line -> line.name().text().equals(DATE));
    Map<Integer, Cells> columns = new TreeMap<>();
    IntStream.range(0, names.size())
        .filter(
            i ->
                (wanted.containsKey(names.get(i)) && !names.get(i).equals("inf"))
                    || (!dated && i == names.indexOf(DATE)))
        .forEach(i -> columns.put(i, new Cells(sheet.name(), names.get(i))));
    int rows =
        sheet.read(row -> columns.forEach((i, cells) -> cells.add(row.number(), row.cell(i))));
    columns
        .entrySet()
        .removeIf(
            column ->
                !wanted.containsKey(names.get(column.getKey())) && !column.getValue().isNumeric());

    Template text = new Template(span);
    Set<Character> marks =
        columns.values().stream()
            .flatMap(cells -> cells.mark().stream())
            .collect(Collectors.toSet());

    List<Statement> rewritten =
        new ArrayList<>(List.of(new Statement.Periods(text.number(rows), null, null, span)));
    columns.forEach(
        (i, cells) ->
            rewritten.add(
                new Statement.Column(
                    text.name(names.get(i)), cells.values(marks, sheet.separator()))));
    statements.stream().filter(line -> !(line instanceof Statement.Data)).forEach(rewritten::add);
    return rewritten;
  }

  /** The first use of each name that the model does not declare. */
  private static Map<String, Name> undeclared(List<Statement> statements) {
    Map<String, Name> used = new LinkedHashMap<>();
    statements.stream()
        .flatMap(Statement::expressions)
        .flatMap(expr -> expr.names().stream())
        .forEach(name -> used.putIfAbsent(name.text(), name));
    Statement.all(statements, Statement.Declaration.class)
        .forEach(line -> used.remove(line.name().text()));
    return used;
  }

  private static void requireColumn(Name name, Sheet sheet) {
    int found = Collections.frequency(sheet.names(), name.text());
    if (found > 1) {
      throw name.span()
          .error(
              found + " columns of " + sheet.name() + " are called '" + name.text() + "'",
              "Rename all but one.");
    }
    if (found == 0 && !OF_THE_LANGUAGE.contains(name.text())) {
      List<String> known = sheet.names().stream().filter(each -> !each.isEmpty()).toList();
      throw name.span()
          .error(
              "'" + name.text() + "' is neither declared nor a column of " + sheet.name(),
              known.stream()
                  .filter(name.text()::equalsIgnoreCase)
                  .map(each -> "Did you mean '" + each + "'?")
                  .findFirst()
                  .orElseGet(() -> Spelling.suggest(name.text(), known)));
    }
  }
}
