package dev.turnpike.common.wire;

import com.google.gson.stream.JsonWriter;
import dev.turnpike.model.text.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Writes JSON whose numbers read back to the same bits, with each list of numbers on one line. */
public final class Json {
  private Json() {}

  /** A tree of maps, lists, arrays of doubles, numbers, text and truth values, as text. */
  public static String text(Object tree) {
    StringWriter text = new StringWriter();
    try {
      write(tree, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static void write(Object tree, Writer out) throws IOException {
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    write(tree, json);
    json.flush();
    out.write('\n');
  }

  /** The same on one line, without its line end. */
  public static String line(Object tree) {
    StringWriter text = new StringWriter();
    try {
      write(tree, new JsonWriter(text));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonWriter json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.beginObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(entry.getValue(), json.name(entry.getKey().toString()));
      }
      json.endObject();
    } else if (value instanceof double[] numbers) {
      json.jsonValue(
          DoubleStream.of(numbers)
              .mapToObj(Json::number)
              .collect(Collectors.joining(", ", "[", "]")));
    } else if (value instanceof List<?> list
        && !list.isEmpty()
        && list.stream().allMatch(Double.class::isInstance)) {
      write(list.stream().mapToDouble(Double.class::cast).toArray(), json);
    } else if (value instanceof List<?> list) {
      json.beginArray();
      for (Object item : list) {
        write(item, json);
      }
      json.endArray();
    } else if (value instanceof Double number) {
      json.jsonValue(number(number));
    } else if (value instanceof Number || value instanceof Boolean) {
      json.jsonValue(value.toString());
    } else {
      json.value(value == null ? null : value.toString());
    }
  }

  /** JSON has no infinity and no NaN. */
  private static String number(double value) {
    return Double.isFinite(value) ? Numbers.exact(value) : "null";
  }
}
