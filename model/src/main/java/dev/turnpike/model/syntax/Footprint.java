package dev.turnpike.model.syntax;

import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Span;
import java.util.function.Supplier;

/**
 * Adds up the memory that compiling a model will take, before it is taken. The rates are rounded
 * from the heap in use for large models of each kind.
 */
public final class Footprint {
  private static final int BYTES_PER_CHARACTER = 100;
  private static final int BYTES_PER_TERM = 200;
  private static final int BYTES_PER_LINE = 400;
  private static final int BYTES_PER_DATA_CHARACTER = 3;
  private static final int BYTES_PER_CELL = 10;

  /** An integrator writes each rate out about so many times. */
  private static final int INTEGRATOR_COPIES = 5;

  private final long available;
  private long dataBytes;
  private long bytes;

  public Footprint(long available) {
    this.available = available;
  }

  /** Comments and spaces cost next to nothing. */
  public void addModel(String file, String text) {
    long characters =
        text.lines()
            .mapToLong(
                line ->
                    line.chars().takeWhile(each -> each != '#').filter(each -> each != ' ').count())
            .sum();
    if (text.length() <= Limits.FILE_BYTES) {
      add(BYTES_PER_CHARACTER * characters, () -> file, "Write a smaller model");
    }
  }

  public void addData(String file, String text) {
    long cells = 0;
    for (int i = 0; i < text.length() && BYTES_PER_CELL * cells <= available; i++) {
      char each = text.charAt(i);
      cells += each == ',' || each == '\n' || each == ';' || each == '\t' || each == '|' ? 1 : 0;
    }

    long more = (long) BYTES_PER_DATA_CHARACTER * text.length() + BYTES_PER_CELL * cells;
    dataBytes += more;
    add(more, () -> file, "Use fewer rows or columns");
  }

  /** For a model in continuous time, once it is written out. */
  public void addIntegrator(String file) {
    add((INTEGRATOR_COPIES - 1) * (bytes - dataBytes), () -> file, "Use fewer states");
  }

  /** For each number, name or operation that an index writes out. */
  public void addTerm(Span where) {
    add(
        BYTES_PER_TERM,
        where::place,
        "Use smaller families, put a long dimension into periods or data");
  }

  /** For each statement that an index writes out. */
  public void addLine(Span where) {
    add(
        BYTES_PER_LINE,
        where::place,
        "Use smaller families, put a long dimension into periods or data");
  }

  private void add(long more, Supplier<String> place, String remedy) {
    bytes += more;
    if (bytes > available) {
      throw new TooLargeException(
          place.get(),
          "compiling this needs more memory than the limit of "
              + Numbers.count(available >> 20)
              + " MiB that the heap allows",
          remedy + ", or give Turnpike a larger heap, as in TURNPIKE_JAVA_OPTS=-Xmx8g.");
    }
  }
}
