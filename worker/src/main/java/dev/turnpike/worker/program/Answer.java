package dev.turnpike.worker.program;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a program said of one point.
 *
 * @param objective NaN if it gave none, and then {@code complaint} says why
 */
record Answer(double objective, double violation, String complaint, boolean timedOut) {
  private static final int LONGEST_QUOTE = 200;

  static Answer failure(String complaint) {
    return new Answer(Double.NaN, 0, complaint, false);
  }

  /** The answer to request {@code id} in a line of output, or null if the line is only log. */
  static @Nullable Answer parse(String line, long id) {
    JsonObject fields = object(line);
    if (fields == null) {
      return line.strip().startsWith("{") && line.contains("objective")
          ? failure("wrote a line that is not JSON: " + quote(line))
          : null;
    }
    boolean answers = fields.has("objective") || fields.has("error");
    if (!fields.has("id")) {
      boolean bare =
          fields.has("objective")
              && Set.of("objective", "constraints").containsAll(fields.keySet());
      return bare ? failure("answered without the request's id: " + quote(line)) : null;
    }
    if (number(fields.get("id")) != (double) id || (!answers && fields.has("x"))) {
      return null;
    }
    if (fields.has("error") && !fields.get("error").isJsonNull()) {
      return failure("reported an error: " + quote(fields.get("error").toString()));
    }
    double objective = number(fields.get("objective"));
    double violation = violation(fields.get("constraints"));
    return Double.isFinite(objective) && Double.isFinite(violation)
        ? new Answer(objective, violation, "", false)
        : failure(
            "gave no finite "
                + (Double.isFinite(objective) ? "constraints" : "objective")
                + " in: "
                + quote(line));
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

  private static double violation(@Nullable JsonElement constraints) {
    if (constraints == null || constraints.isJsonNull()) {
      return 0;
    }
    Collection<JsonElement> each =
        constraints instanceof JsonArray list
            ? list.asList()
            : constraints instanceof JsonObject named
                ? named.asMap().values()
                : List.of(constraints);
    return each.stream().mapToDouble(Answer::number).reduce(0, Math::max);
  }

  private static double number(@Nullable JsonElement value) {
    return value instanceof JsonPrimitive primitive && primitive.isNumber()
        ? primitive.getAsDouble()
        : Double.NaN;
  }
}
