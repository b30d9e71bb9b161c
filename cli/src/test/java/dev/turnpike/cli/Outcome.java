package dev.turnpike.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;

/** What a command printed, and its exit status. */
record Outcome(int status, String out, String err) {
  /** Runs a command in this process. */
  static synchronized Outcome of(Object... arguments) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try {
      System.setOut(new PrintStream(out, true, UTF_8));
      System.setErr(new PrintStream(err, true, UTF_8));
      return new Outcome(
          Main.execute(words(arguments).toArray(String[]::new)),
          out.toString(UTF_8),
          err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  /** A list stands for its items. */
  static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(each -> each instanceof List<?> list ? list.stream() : Stream.of(each))
        .map(Object::toString)
        .toList();
  }

  JsonObject json() {
    assertThat(out).as(err).startsWith("{");
    return JsonParser.parseString(out).getAsJsonObject();
  }

  double number(String field) {
    return json().get(field).getAsDouble();
  }

  String text(String field) {
    return json().get(field).getAsString();
  }

  /** The whole result, but for the fields that say where and how fast it was found. */
  String bits() {
    return bits(json());
  }

  static String bits(JsonObject result) {
    JsonObject copy = result.deepCopy();
    Stream.of("id", "name", "seconds").forEach(copy::remove);
    if (copy.has("runs")) {
      copy.getAsJsonArray("runs").forEach(run -> run.getAsJsonObject().remove("seconds"));
    }
    return copy.toString();
  }
}
