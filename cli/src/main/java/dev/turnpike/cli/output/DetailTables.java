package dev.turnpike.cli.output;

import dev.turnpike.model.text.Numbers;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Shows what a method or model adds to a result, whatever that is. */
final class DetailTables {
  private static final int DIGITS = 9;
  private static final int MOST_ROWS = 10;

  /** These are too long for a summary, or said elsewhere in it. */
  private static final Set<String> LEFT_OUT =
      Set.of("restarts", "bands", "paths", "at_bounds", "rule");

  private DetailTables() {}

  static String render(Map<String, Object> details) {
    return details.entrySet().stream()
        .filter(entry -> !LEFT_OUT.contains(entry.getKey()))
        .map(entry -> section(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining("\n"));
  }

  private static String section(String title, Object value) {
    if (value instanceof Map<?, ?> fields) {
      Table table = Table.ofText();
      fields.entrySet().stream()
          .filter(field -> !(title.equals("standard_errors") && field.getKey().equals("values")))
          .forEach(field -> table.row(field.getKey().toString(), cell(field.getValue())));
      return "  " + title + "\n" + table.render("    ");
    }
    if (value instanceof List<?> rows
        && !rows.isEmpty()
        && rows.get(0) instanceof Map<?, ?> first) {
      List<String> keys =
          first.keySet().stream()
              .map(Object::toString)
              .filter(key -> !LEFT_OUT.contains(key))
              .toList();
      Table table = Table.ofText().row(keys);
      rows.stream()
          .limit(MOST_ROWS)
          .forEach(
              row ->
                  table.row(keys.stream().map(key -> cell(((Map<?, ?>) row).get(key))).toList()));
      return "  "
          + title
          + (rows.size() > MOST_ROWS ? " (" + MOST_ROWS + " of " + rows.size() + ")" : "")
          + "\n"
          + table.render("    ");
    }
    return "  " + title + "  " + cell(value) + "\n";
  }

  static String cell(@Nullable Object value) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue())
          ? "none"
          : Numbers.rounded(number.doubleValue(), DIGITS);
    }
    if (value instanceof double[] numbers) {
      return cell(DoubleStream.of(numbers).boxed().toList());
    }
    if (value instanceof List<?> list) {
      return list.isEmpty()
          ? "none"
          : list.size() <= (list.get(0) instanceof String ? 12 : 3)
              ? list.stream().map(DetailTables::cell).collect(Collectors.joining(", ", "[", "]"))
              : "[" + cell(list.get(0)) + " ... " + cell(list.get(list.size() - 1)) + "]";
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
              .limit(4)
              .map(entry -> entry.getKey() + " = " + cell(entry.getValue()))
              .collect(Collectors.joining(", "))
          + (map.size() > 4 ? ", ..." : "");
    }
    return value == null ? "" : value.toString();
  }
}
