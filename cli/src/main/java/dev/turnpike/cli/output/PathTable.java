package dev.turnpike.cli.output;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A short table of a result's controls, states and reports over time. */
final class PathTable {
  private static final int ROWS = 12;
  private static final int COLUMNS = 9;
  private static final int DIGITS = 4;
  private static final List<Role> ORDER =
      List.of(Role.TIME, Role.CONTROL, Role.REPORT, Role.EVENT, Role.STATE);

  private PathTable() {}

  /**
   * Nothing, for a model without such paths. The {@code further} ones take the place of the events.
   */
  static String render(Evaluation best, List<Quantity> further) {
    List<Quantity> columns =
        Stream.concat(best.paths().stream(), further.stream())
            .filter(quantity -> ORDER.contains(quantity.role()))
            .filter(quantity -> further.isEmpty() || quantity.role() != Role.EVENT)
            .filter(quantity -> !DoubleStream.of(quantity.values()).allMatch(Double::isNaN))
            .sorted(Comparator.comparingInt(quantity -> ORDER.indexOf(quantity.role())))
            .limit(COLUMNS)
            .toList();
    if (columns.size() < 2) {
      return "";
    }
    int[] periods = periods(columns);
    List<List<String>> cells = columns.stream().map(column -> cells(column, periods)).toList();
    Table table = new Table(column -> true).row(columns.stream().map(Quantity::name).toList());
    for (int row = 0; row < periods.length; row++) {
      int at = row;
      table.row(cells.stream().map(column -> column.get(at)).toList());
    }
    Table legend = Table.ofText();
    columns.stream()
        .filter(column -> !column.description().isEmpty())
        .forEach(column -> legend.row(column.name(), column.description()));
    String key = legend.render("  ");
    return table.render("  ") + (key.isEmpty() ? "" : "\n" + key);
  }

  /**
   * Closer together early on, where policy is decided, and with each period in which an event
   * fires.
   */
  private static int[] periods(List<Quantity> columns) {
    int count = columns.get(0).values().length;
    IntStream spread =
        count <= ROWS + ROWS / 2
            ? IntStream.range(0, count)
            : IntStream.range(0, ROWS)
                .map(
                    row ->
                        row
                            + (int)
                                ((long) (count - ROWS) * row * row / ((ROWS - 1) * (ROWS - 1))));
    IntStream events =
        columns.stream()
            .filter(column -> column.role() == Role.EVENT)
            .flatMapToInt(
                event -> IntStream.range(0, count).filter(t -> event.values()[t] == 1).limit(1));
    return IntStream.concat(spread, events).distinct().sorted().toArray();
  }

  /** One number of decimals for the whole column, so that the points line up. */
  private static List<String> cells(Quantity column, int[] periods) {
    double[] values = IntStream.of(periods).mapToDouble(t -> column.values()[t]).toArray();
    double largest =
        DoubleStream.of(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    boolean whole = DoubleStream.of(values).allMatch(value -> value == Math.rint(value));
    int decimals = whole ? 0 : (int) Math.max(0, DIGITS - 1 - Math.floor(Math.log10(largest)));
    boolean plain = largest < 1e9 && decimals <= 2 * DIGITS;
    return DoubleStream.of(values)
        .mapToObj(
            value ->
                plain && Double.isFinite(value)
                    ? String.format(Locale.ROOT, "%." + decimals + "f", value)
                        .replaceFirst("^-(?=[0.]+$)", "")
                    : Numbers.rounded(value, DIGITS))
        .toList();
  }
}
