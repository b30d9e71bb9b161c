package dev.turnpike.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Text in columns. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();
  private final IntPredicate alignsRight;

  /** Columns for which the test holds are set to the right, as numbers should be. */
  public Table(IntPredicate alignsRight) {
    this.alignsRight = alignsRight;
  }

  public static Table ofText() {
    return new Table(column -> false);
  }

  public Table row(String... cells) {
    return row(List.of(cells));
  }

  public Table row(List<String> cells) {
    rows.add(cells);
    return this;
  }

  public String render(String indent) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int column = 0; column < row.size(); column++) {
        // Text from a model or a job must not send control codes to the terminal.
        String cell = row.get(column).replaceAll("\\p{Cc}", " ");
        String padding = " ".repeat(widths[column] - cell.length());
        line.append(alignsRight.test(column) ? padding + cell : cell + padding).append("  ");
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
