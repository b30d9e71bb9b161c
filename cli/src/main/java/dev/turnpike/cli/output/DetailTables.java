package dev.turnpike.cli.output;

import dev.turnpike.model.text.Numbers;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Shows what a method or model adds to a result, whatever that is. */
final class DetailTables {
  private static final int DIGITS = 9;
  private static final int MOST_ROWS = 10;

  /** The summary's last line says this. */
  private static final String SAID_ELSEWHERE = "restarts";

  private DetailTables() {}

  static String render(Map<String, Object> details) {
    return details.entrySet().stream()
        .filter(entry -> !entry.getKey().equals(SAID_ELSEWHERE))
        .map(entry -> section(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining("\n"));
  }

  private static String section(String title, Object value) {
    if (value instanceof Map<?, ?> fields) {
      Table table = Table.ofText();
      fields.forEach((name, field) -> table.row(name.toString(), cell(field)));
      return "  " + title + "\n" + table.render("    ");
    }
    if (value instanceof List<?> rows
        && !rows.isEmpty()
        && rows.get(0) instanceof Map<?, ?> first) {
      Table table = Table.ofText().row(first.keySet().stream().map(Object::toString).toList());
      rows.stream()
          .limit(MOST_ROWS)
          .forEach(
              row ->
                  table.row(
                      first.keySet().stream()
                          .map(key -> cell(((Map<?, ?>) row).get(key)))
                          .toList()));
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
      return list.size() <= 3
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
