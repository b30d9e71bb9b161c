package dev.turnpike.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.turnpike.common.wire.Json;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;

/** The standard streams: results go to one, and everything else to the other. */
public final class Terminal {
  private Terminal() {}

  /** Models may have any names, whatever the locale. */
  public static void useUnicode() {
    System.setOut(
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8));
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
  }

  /** Whether a person is watching standard error. Java cannot tell, so the launcher says. */
  static boolean isWatched() {
    return Boolean.getBoolean("turnpike.terminal");
  }

  public static void note(String text) {
    System.err.println(text);
  }

  public static void error(String text) {
    note("error: " + text);
  }

  public static void print(String text) {
    System.out.print(text);
    System.out.flush();
  }

  public static void printJson(Object tree) {
    try {
      Writer out = new BufferedWriter(new OutputStreamWriter(System.out, UTF_8));
      Json.write(tree, out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
