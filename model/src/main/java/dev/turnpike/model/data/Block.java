package dev.turnpike.model.data;

import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Span;

/**
 * Rows of a file that are the model's periods: all of a plain or wide file, or one member's in a
 * long one.
 *
 * @param owner what messages call them
 * @param span the line that reads them
 */
record Block(Sheet sheet, int[] rows, String owner, Span span) {
  Cells cells(int column) {
    return new Cells(sheet, column, rows);
  }

  /** The declaration of a column under a name. */
  Statement.Column column(int column, Name name) {
    Cells cells = cells(column);
    return new Statement.Column(name, cells.values(), cells.gap(name));
  }

  /** Warns if the rows run from the newest date to the oldest. */
  void suspectOrder() {
    sheet
        .columns()
        .filter(column -> Dates.fall(sheet.cells(rows, column), holdsTimes(column)))
        .findFirst()
        .ifPresent(
            column ->
                sheet.warn(
                    "The dates in column '"
                        + sheet.names().get(column)
                        + "' of "
                        + sheet.name()
                        + " fall, so the model runs backwards in time. Sort the rows with the oldest first."));
  }

  /** Whether a column's name or its cells say that it holds times. */
  boolean holdsTimes(int column) {
    return Dates.namesTime(sheet.names().get(column))
        || (column == sheet.firstColumn()
            && sheet.cells(rows, column).stream().allMatch(Dates::isPeriod));
  }
}
