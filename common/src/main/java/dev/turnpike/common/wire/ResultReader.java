package dev.turnpike.common.wire;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.SolvedWith;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads back what a {@link ResultDocument} wrote. */
public final class ResultReader {
  private final Map<String, Object> rest;

  private ResultReader(Map<String, Object> fields) {
    rest = fields;
  }

  public static ResultDocument read(Reader json) throws IOException {
    return new ResultReader(map(tree(new JsonReader(json)))).document();
  }

  /** Only the decisions, so that a file written by other means serves too. */
  public static Map<String, double[]> decisions(Reader json) throws IOException {
    Map<String, double[]> decisions = new LinkedHashMap<>();
    map(map(tree(new JsonReader(json))).get("decisions"))
        .forEach((name, value) -> decisions.put(name, numbers(value)));
    return decisions;
  }

  /** Only the options that shaped the problem; none in a result that records none. */
  public static Map<String, String> solvedWith(Reader json) throws IOException {
    try {
      return Findings.find(map(tree(new JsonReader(json))), SolvedWith.class)
          .map(SolvedWith::solvedWith)
          .orElse(Map.of());
    } catch (IllegalArgumentException e) {
      throw new IOException(e);
    }
  }

  private ResultDocument document() throws IOException {
    if (number("format") > ResultDocument.FORMAT) {
      throw new IOException("the result was written by a newer Turnpike");
    }
    String id = text("id");
    String name = text("name");
    String method = text("method");
    long seed = rest.remove("seed") instanceof Number number ? number.longValue() : 1;
    boolean feasible = Boolean.TRUE.equals(rest.remove("feasible"));
    rest.remove("events");
    Result result =
        new Result(
            Status.valueOf(text("status").toUpperCase(Locale.ROOT)),
            rest.containsKey("legend") ? Optional.of(evaluation(feasible)) : Optional.empty(),
            (long) number("evaluations"),
            (long) number("failures"),
            number("seconds"),
            text("stop"),
            text("message"),
            rest.remove("warnings") instanceof List<?> warnings
                ? warnings.stream().map(Object::toString).toList()
                : List.of(),
            rest,
            progress(),
            runs());
    return new ResultDocument(id, name, method, seed, result);
  }

  private List<Result.Run> runs() throws IOException {
    List<Result.Run> runs = new ArrayList<>();
    for (Object item : rest.remove("runs") instanceof List<?> items ? items : List.of()) {
      Map<String, Object> fields = map(item);
      Map<String, Double> set = new LinkedHashMap<>();
      map(fields.remove("set")).forEach((name, value) -> set.put(name, numbers(value)[0]));
      runs.add(new Result.Run(set, new ResultReader(fields).document().result()));
    }
    return runs;
  }

  private Evaluation evaluation(boolean feasible) throws IOException {
    Map<String, Object> paths = map(rest.remove("paths"));
    Map<String, Object> values = new HashMap<>(paths);
    for (String group : List.of("values", "decisions")) {
      values.putAll(map(rest.remove(group)));
    }
    List<Quantity> quantities = new ArrayList<>();
    for (Map.Entry<String, Object> entry : map(rest.remove("legend")).entrySet()) {
      Map<String, Object> about = map(entry.getValue());
      Object value = values.get(entry.getKey());
      Role role = Role.valueOf(String.valueOf(about.get("role")).toUpperCase(Locale.ROOT));
      quantities.add(
          new Quantity(
              entry.getKey(),
              role,
              String.valueOf(about.get("description")),
              value instanceof double[],
              numbers(value)));
      // A recursive model's control has a first value, and also a mean path.
      if (role.isDecision() && paths.containsKey(entry.getKey())) {
        quantities.add(
            new Quantity(
                entry.getKey(),
                Role.REPORT,
                String.valueOf(about.get("description")),
                true,
                numbers(paths.get(entry.getKey()))));
      }
    }
    return new Evaluation(
        number("objective"),
        number("violation"),
        quantities,
        feasible ? "" : "a constraint is missed");
  }

  private List<Result.Milestone> progress() throws IOException {
    Map<String, Object> columns = map(rest.remove("progress"));
    double[] evaluations = numbers(columns.get("evaluations"));
    double[] objectives = numbers(columns.get("objective"));
    double[] violations = numbers(columns.get("violation"));
    return IntStream.range(0, evaluations.length)
        .mapToObj(i -> new Result.Milestone((long) evaluations[i], objectives[i], violations[i]))
        .toList();
  }

  private String text(String field) {
    return rest.remove(field) instanceof String text ? text : "";
  }

  private double number(String field) {
    return rest.remove(field) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static double[] numbers(@Nullable Object value) {
    if (value instanceof double[] numbers) {
      return numbers;
    }
    return value instanceof List<?> list && list.isEmpty()
        ? new double[0]
        : new double[] {value instanceof Number number ? number.doubleValue() : Double.NaN};
  }

  private static Map<String, Object> map(@Nullable Object value) throws IOException {
    if (!(value instanceof Map<?, ?> map)) {
      throw new IOException("a part of the result is missing");
    }
    Map<String, Object> typed = new LinkedHashMap<>();
    map.forEach((key, item) -> typed.put(key.toString(), item));
    return typed;
  }

  /** Lists of numbers become arrays, since paths may be long; null becomes NaN. */
  private static Object tree(JsonReader json) throws IOException {
    return switch (json.peek()) {
      case BEGIN_OBJECT -> object(json);
      case BEGIN_ARRAY -> array(json);
      case BOOLEAN -> json.nextBoolean();
      case STRING -> json.nextString();
      default -> scalar(json);
    };
  }

  private static Map<String, Object> object(JsonReader json) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    json.beginObject();
    while (json.hasNext()) {
      fields.put(json.nextName(), tree(json));
    }
    json.endObject();
    return fields;
  }

  private static Object array(JsonReader json) throws IOException {
    json.beginArray();
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (json.peek() == JsonToken.NUMBER || json.peek() == JsonToken.NULL) {
      numbers.add(scalar(json).doubleValue());
    }
    double[] leading = numbers.build().toArray();
    List<Object> items = new ArrayList<>();
    while (json.hasNext()) {
      items.add(tree(json));
    }
    json.endArray();
    if (leading.length > 0 && !items.isEmpty()) {
      throw new IOException("a list mixes numbers with other things at " + json.getPreviousPath());
    }
    return leading.length > 0 ? leading : items;
  }

  /** A seed may have more digits than a double holds. */
  private static Number scalar(JsonReader json) throws IOException {
    if (json.peek() == JsonToken.NULL) {
      json.nextNull();
      return Double.NaN;
    }
    String text = json.nextString();
    return json.getPreviousPath().equals("$.seed")
        ? (Number) new BigDecimal(text)
        : (Number) Double.valueOf(text);
  }
}
