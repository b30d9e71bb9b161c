package dev.turnpike.worker.program;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.wire.Json;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.text.Numbers;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What a program said of one point.
 *
 * @param objectives one, or several if the model has. None if it failed, and then {@code complaint}
 *     says why
 */
record Answer(
    double[] objectives,
    double[] constraints,
    double[] residuals,
    String complaint,
    boolean timedOut) {
  private static final int LONGEST_QUOTE = 200;

  private static final double[] NONE = {};

  /** An objective agrees with the squares of its residuals within this share. */
  private static final double AGREEMENT = 1e-9;

  private static final Set<String> FIELDS =
      Set.of("objective", "objectives", "constraints", "residuals");

  /** R prints a number after its index. */
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\[1] +)?([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][+-]?\\d+)?)");

  /** What a program is asked, as one line of JSON. */
  static String request(long id, long seed, Map<String, Object> decisions) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("id", id);
    fields.put("seed", seed);
    fields.put("x", decisions);
    return Json.line(fields);
  }

  /** This answer, or a failure if it has another number of objectives. */
  Answer expecting(int count) {
    return objectives.length == 0 || objectives.length == count
        ? this
        : failure(
            "gave "
                + objectives.length
                + " where the model has "
                + (count == 1
                    ? "1 objective"
                    : count + " objectives. Answer as in: \"objectives\": [1.5, 2]"));
  }

  static Answer failure(String complaint) {
    return new Answer(NONE, NONE, NONE, complaint, false);
  }

  static Answer late(double seconds, String lastWords) {
    return new Answer(
        NONE,
        NONE,
        NONE,
        Tally.LATE + " " + Numbers.exact(seconds) + " s (the option 'timeout')" + lastWords,
        true);
  }

  /**
   * The answer in the whole of a text, which is a JSON object or one number; empty if it is
   * neither.
   */
  static Optional<Answer> parseWhole(String text) {
    Matcher number = NUMBER.matcher(text.strip());
    if (number.matches()) {
      double value = Double.parseDouble(number.group(1).replaceAll("[dD]", "e"));
      return Optional.of(new Answer(new double[] {value}, NONE, NONE, "", false))
          .filter(answer -> Double.isFinite(value));
    }
    return Optional.ofNullable(object(text)).map(fields -> of(fields, text));
  }

  /** The answer to request {@code id} in a line of output, or null if the line is only log. */
  static @Nullable Answer parse(String line, long id) {
    JsonObject fields = object(line);
    if (fields == null) {
      return line.strip().startsWith("{")
              && (line.contains("objective") || line.contains("residuals"))
          ? failure("wrote a line that is not JSON: " + quote(line))
          : null;
    }
    boolean hasValue =
        fields.has("objective") || fields.has("objectives") || fields.has("residuals");
    boolean answers = hasValue || fields.has("error");
    if (!fields.has("id")) {
      boolean bare = hasValue && FIELDS.containsAll(fields.keySet());
      return bare ? failure("answered without the request's id: " + quote(line)) : null;
    }
    if (number(fields.get("id")) != (double) id || (!answers && fields.has("x"))) {
      return null;
    }
    return of(fields, line);
  }

  private static Answer of(JsonObject fields, String text) {
    if (fields.has("error") && !fields.get("error").isJsonNull()) {
      return failure("reported an error: " + quote(fields.get("error").toString()));
    }
    double[] constraints = numbers(fields.get("constraints"));
    double[] residuals = numbers(fields.get("residuals"));
    double squares = residuals.length == 0 ? Double.NaN : Vectors.dot(residuals, residuals);
    double objective = fields.has("objective") ? scalar(fields.get("objective")) : squares;
    double[] objectives =
        fields.get("objectives") instanceof JsonArray list
            ? numbers(list)
            : new double[] {objective};
    if (fields.has("objectives") && !fields.get("objectives").isJsonArray()) {
      return failure(
          "gave objectives that are not a list, in the order of the model's lines: " + quote(text));
    }
    if (objectives.length == 0 || !DoubleStream.of(objectives).allMatch(Double::isFinite)) {
      return failure(
          "gave no finite "
              + (fields.has("objective") || residuals.length == 0 ? "objective" : "residuals")
              + " in: "
              + quote(text));
    }
    return DoubleStream.of(constraints).allMatch(excess -> excess < Double.POSITIVE_INFINITY)
        ? new Answer(
            objectives,
            constraints,
            Math.abs(objective - squares) <= AGREEMENT * objective ? residuals : NONE,
            "",
            false)
        : failure("gave no finite constraints in: " + quote(text));
  }

  static String quote(String line) {
    String plain =
        line.substring(0, Math.min(line.length(), LONGEST_QUOTE))
            .replaceAll("\\p{Cc}", " ")
            .strip();
    return line.length() > LONGEST_QUOTE ? plain + "..." : plain;
  }

  /** An answer may follow log text that was printed without a line end. */
  private static @Nullable JsonObject object(String line) {
    int start = line.indexOf('{');
    try {
      return start >= 0
              && JsonParser.parseString(line.substring(start)) instanceof JsonObject fields
          ? fields
          : null;
    } catch (JsonParseException e) {
      return null;
    }
  }

  /** Named ones are taken in the order of their names. */
  private static double[] numbers(@Nullable JsonElement values) {
    if (values == null || values.isJsonNull()) {
      return NONE;
    }
    Collection<JsonElement> each =
        values instanceof JsonArray list
            ? list.asList()
            : values instanceof JsonObject named
                ? new TreeMap<>(named.asMap()).values()
                : List.of(values);
    return each.stream().mapToDouble(Answer::scalar).toArray();
  }

  /** R writes a number as a list of one. */
  private static double scalar(JsonElement value) {
    return number(value instanceof JsonArray list && list.size() == 1 ? list.get(0) : value);
  }

  private static double number(@Nullable JsonElement value) {
    return value instanceof JsonPrimitive primitive && primitive.isNumber()
        ? primitive.getAsDouble()
        : Double.NaN;
  }
}
