package dev.turnpike.model.data;

import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The periods that all of a model's series share: their number, and the columns {@code t} and
 * {@code year}.
 */
final class Clock {
  static final String TIME = "t";
  static final String DATE = "year";

  private final List<Block> blocks;
  private final Block first;

  Clock(List<Block> blocks) {
    this.blocks = blocks;
    first = blocks.get(0);
    for (Block block : blocks) {
      if (block.rows().length != count()) {
        throw block
            .span()
            .error(
                block.owner()
                    + " has "
                    + block.rows().length
                    + " rows, and "
                    + first.owner()
                    + " has "
                    + count(),
                "Give every series a row for each period, with NA where a value is missing.");
      }
    }
    if (blocks.size() > 1) {
      compareDates();
    }
  }

  int count() {
    return first.rows().length;
  }

  /** Rows are matched by their order, so their dates should be the same everywhere. */
  private void compareDates() {
    Map<String, Map.Entry<Block, Integer>> seen = new HashMap<>();
    for (Block block : blocks) {
      for (int column : block.sheet().columns().filter(block::holdsTimes).toArray()) {
        String name = block.sheet().names().get(column);
        Map.Entry<Block, Integer> earlier =
            seen.putIfAbsent(Headings.folded(name), Map.entry(block, column));
        if (earlier != null) {
          compare(block, column, earlier.getKey(), earlier.getValue());
        }
      }
    }
  }

  private void compare(Block block, int column, Block earlier, int earlierColumn) {
    List<String> own = block.sheet().cells(block.rows(), column);
    List<String> other = earlier.sheet().cells(earlier.rows(), earlierColumn);
    OptionalInt differs =
        IntStream.range(0, count())
            .filter(
                i ->
                    !own.get(i).equals(other.get(i))
                        && Cell.of(own.get(i)).either() != Cell.of(other.get(i)).either())
            .findFirst();
    if (differs.isPresent()) {
      int i = differs.getAsInt();
      String problem =
          "this is '" + own.get(i) + "', where " + earlier.owner() + " has '" + other.get(i) + "'";
      String remedy = "Give every series the same dates, in the same order.";
      if (Set.of(TIME, DATE).contains(block.sheet().names().get(column))) {
        throw block.sheet().error(block.rows()[i], column, problem, remedy);
      }
      block
          .sheet()
          .warn(
              block.sheet().place(block.rows()[i], column)
                  + ": "
                  + problem
                  + ". Rows are matched by their order. "
                  + remedy);
    }
  }

  private Optional<Block> having(String name) {
    return blocks.stream().filter(block -> block.sheet().names().contains(name)).findFirst();
  }

  /** The column {@code t} or {@code year}, if a file has it. */
  Optional<Statement.Column> column(Name use) {
    return having(use.text())
        .map(
            block ->
                block.column(
                    new Headings(List.of(block.sheet()), Set.of()).find(use).orElseThrow().column(),
                    use));
  }

  /** The column {@code year}, if it can label the results of a model that does not use it. */
  Optional<Statement.Column> dates() {
    return having(DATE)
        .filter(block -> block.cells(block.sheet().names().indexOf(DATE)).isComplete())
        .map(
            block ->
                block.column(block.sheet().names().indexOf(DATE), new Name(DATE, block.span())));
  }

  /**
   * The rows' times in a model in continuous time. {@code taken} are the names that the model has.
   */
  Statement.Rows times(Set<String> taken) {
    if (count() < 2) {
      throw first
          .span()
          .error(
              "the data have one row, so no time passes",
              "Give a row for each time, or give constants with 'param'.");
    }
    Optional<Block> timed = having(TIME);
    if (timed.isEmpty()) {
      blocks.forEach(block -> suspectTimes(block, taken));
      return new Statement.Rows(
          IntStream.range(0, count()).asDoubleStream().toArray(), first.span());
    }
    Block block = timed.get();
    double[] times = column(new Name(TIME, block.span())).orElseThrow().values();
    for (int i = 0; i < times.length; i++) {
      boolean stands = i == times.length - 1 && times[i] == times[0];
      if (Double.isNaN(times[i]) || (i > 0 && times[i] < times[i - 1]) || stands) {
        throw block
            .sheet()
            .error(
                block.rows()[i],
                block.sheet().names().indexOf(TIME),
                Double.isNaN(times[i]) ? "the time is missing" : "the times do not rise",
                "Give every row its time, and sort the rows with the earliest first.");
      }
    }
    return new Statement.Rows(times, block.span());
  }

  /** Times that rise by 1 differ from 0, 1, 2 only in where they start. */
  private static void suspectTimes(Block block, Set<String> taken) {
    for (int column : block.sheet().columns().toArray()) {
      String name = block.sheet().names().get(column);
      List<String> cells = block.sheet().cells(block.rows(), column);
      boolean counts =
          IntStream.range(1, cells.size())
              .allMatch(
                  i -> Cell.of(cells.get(i)).either() - Cell.of(cells.get(i - 1)).either() == 1);
      if ((block.holdsTimes(column) || (name.equals("T") && !taken.contains(name))) && !counts) {
        block
            .sheet()
            .warn(
                "The rows of "
                    + block.sheet().name()
                    + " are taken to be at the times 0, 1, 2 and so on. If column '"
                    + name
                    + "' holds their times, call it 't'.");
      }
    }
  }
}
