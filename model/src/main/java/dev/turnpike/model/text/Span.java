package dev.turnpike.model.text;

import dev.turnpike.model.InputException;

/**
 * A stretch of one line of a file.
 *
 * @param line counted from 1
 * @param column counted from 1
 * @param source the whole line
 */
public record Span(String file, int line, int column, int length, String source) {
  private static final int CONTEXT = 60;

  /** An error that quotes the line and underlines this stretch. */
  public InputException error(String problem, String remedy) {
    return new InputException(place(), problem + "\n" + excerpt(), remedy);
  }

  public String place() {
    return file + ":" + line + ":" + column;
  }

  /** From the start of this stretch to the end of a later one, or of this line if sooner. */
  public Span through(Span last) {
    int end = last.line == line ? last.column + last.length : source.length() + 1;
    return new Span(file, line, column, end - column, source);
  }

  public String text() {
    int from = Math.min(column - 1, source.length());
    return source.substring(from, Math.min(from + length, source.length()));
  }

  private String excerpt() {
    int start = Math.min(column - 1, source.length());
    int marked = Math.max(1, Math.min(length, CONTEXT));
    int from = Math.max(0, start - CONTEXT);
    int to = Math.min(source.length(), start + marked + CONTEXT);
    String shown = source.substring(from, to).replaceAll("\\p{Cntrl}", " ");
    return "    " + shown + "\n    " + " ".repeat(start - from) + "^".repeat(marked);
  }
}
