package dev.turnpike.model.data;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;
import dev.turnpike.model.text.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model's named sets, and the rows of a file that belong to each member. */
final class Sets {
  private final Map<String, List<String>> members = new LinkedHashMap<>();

  Sets(List<Statement> statements, Function<Statement.FileName, Sheet> sheets) {
    for (Statement.Members set : Statement.all(statements, Statement.Members.class)) {
      List<String> own =
          set.file() == null ? listed(set) : read(sheets.apply(set.file()), set.file().span());
      if (members.putIfAbsent(set.name().text(), own) != null) {
        throw set.name()
            .span()
            .error(
                "the set '" + set.name().text() + "' is already declared",
                "Rename or remove one of the two.");
      }
    }
  }

  private static List<String> listed(Statement.Members set) {
    Set<String> seen = new LinkedHashSet<>();
    for (Name member : set.members()) {
      if (!seen.add(member.text())) {
        throw member
            .span()
            .error("'" + member.text() + "' is in the set twice", "List each member once.");
      }
    }
    return List.copyOf(seen);
  }

  private static List<String> read(Sheet sheet, Span span) {
    int column =
        sheet
            .columns()
            .filter(each -> isOfNames(sheet.cells(sheet.rows(), each)))
            .findFirst()
            .orElseThrow(
                () ->
                    span.error(
                        "every column of " + sheet.name() + " has numbers",
                        "Give the members' names in a column, or number them, as in: for i in 1..10"));
    Totals.requireNoLabel(sheet);
    Totals.check(sheet, List.of());
    Map<String, String> cells = new LinkedHashMap<>();
    for (int row : sheet.rows()) {
      String cell = sheet.cell(row, column);
      String member = Headings.asName(cell);
      if (member.isEmpty()) {
        throw sheet.error(row, column, "the row has no name", "Name a member in every row.");
      }
      String earlier = cells.putIfAbsent(member, cell);
      if (earlier != null && !earlier.equals(cell)) {
        throw sheet.error(
            row,
            column,
            "'" + cell + "' and '" + earlier + "' would both be the member " + member,
            "Spell them alike, or tell them apart with a letter or digit.");
      }
    }
    return List.copyOf(cells.keySet());
  }

  /** "NA" may be North America. */
  private static boolean isOfNames(List<String> cells) {
    return cells.stream().anyMatch(cell -> Cell.of(cell).kind() == Cell.Kind.TEXT)
        && cells.stream()
            .noneMatch(cell -> Cell.isValue(cell) && Cell.of(cell).kind() != Cell.Kind.MISSING);
  }

  Map<String, List<String>> all() {
    return members;
  }

  List<String> of(Name set) {
    List<String> own = members.get(set.text());
    if (own == null) {
      throw set.span()
          .error(
              "there is no set '" + set.text() + "'",
              Spelling.didYouMean(set.text(), members.keySet())
                  .orElse("Declare it, as in: set " + set.text() + " = north, south"));
    }
    return own;
  }

  /** Each member's rows, by the first column that holds every member. */
  Map<String, int[]> rows(Name set, Sheet sheet) {
    List<String> own = of(set);
    List<String> lacking = own;
    for (int column = 0; column < sheet.names().size(); column++) {
      Map<String, List<Integer>> groups = groups(sheet, column);
      List<String> absent = own.stream().filter(member -> !groups.containsKey(member)).toList();
      if (absent.isEmpty()) {
        suspectStrays(sheet, column, own, groups);
        Map<String, int[]> rows = new LinkedHashMap<>();
        own.forEach(
            member ->
                rows.put(
                    member,
                    requireNonNull(groups.get(member)).stream().mapToInt(row -> row).toArray()));
        return rows;
      }
      lacking = absent.size() < lacking.size() ? absent : lacking;
    }
    throw set.span()
        .error(
            sheet.name() + " has no row for '" + lacking.get(0) + "'",
            "Give every member of " + set.text() + " its rows, and spell it as the set does.");
  }

  private static Map<String, List<Integer>> groups(Sheet sheet, int column) {
    Map<String, String> names = new HashMap<>();
    return IntStream.of(sheet.rows())
        .boxed()
        .collect(
            Collectors.groupingBy(
                row -> names.computeIfAbsent(sheet.cell(row, column), Headings::asName),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  /**
   * Rows of others are skipped, but one with no label, or a member's in another case, may be a
   * member's.
   */
  private static void suspectStrays(
      Sheet sheet, int column, List<String> own, Map<String, List<Integer>> groups) {
    groups.forEach(
        (label, rows) -> {
          if (!own.contains(label)
              && (label.isEmpty() || own.stream().anyMatch(label::equalsIgnoreCase))) {
            sheet.warn(
                sheet.place(rows.get(0), column)
                    + " names no member, so the row was skipped. If it is a member's, write the name as the set does.");
          }
        });
  }
}
