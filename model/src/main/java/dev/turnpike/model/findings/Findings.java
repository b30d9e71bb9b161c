package dev.turnpike.model.findings;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between findings and the details of a result: a tree of maps, lists, numbers and text. A
 * result holds the tree, so that fields which this release does not know are kept.
 */
public final class Findings {
  private Findings() {}

  /** The details that hold these findings, in order. */
  public static Map<String, Object> encode(List<? extends Finding> findings) {
    Map<String, Object> details = new LinkedHashMap<>();
    for (Finding finding : findings) {
      Finding.Section section = finding.getClass().getAnnotation(Finding.Section.class);
      details.putAll(section == null ? fields(finding) : Map.of(section.value(), fields(finding)));
    }
    return details;
  }

  /**
   * The finding of this type, from details that were encoded here or read from JSON. It shares
   * their arrays.
   *
   * @throws IllegalArgumentException if the details have its name for something of another shape
   */
  public static <F extends Finding> Optional<F> find(Map<?, ?> details, Class<F> type) {
    String name = nameOf(type);
    if (!details.containsKey(name)) {
      return Optional.empty();
    }
    Object tree = type.isAnnotationPresent(Finding.Section.class) ? details.get(name) : details;
    return Optional.of(type.cast(decode(tree, type, name)));
  }

  /** The field by which a finding is recognized: its section, or else its first component. */
  public static String nameOf(Class<? extends Finding> type) {
    Finding.Section section = type.getAnnotation(Finding.Section.class);
    return section == null ? nameOf(type.getRecordComponents()[0]) : section.value();
  }

  /** All the fields that a finding may add to a result. */
  public static List<String> namesOf(Class<? extends Finding> type) {
    return type.isAnnotationPresent(Finding.Section.class)
        ? List.of(nameOf(type))
        : Stream.of(type.getRecordComponents()).map(Findings::nameOf).toList();
  }

  private static String nameOf(RecordComponent component) {
    return component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  private static Map<String, Object> fields(Object record) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Object value;
      try {
        value = component.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(record.getClass() + " must be a public record", e);
      }
      Optional<?> present = value instanceof Optional<?> optional ? optional : Optional.of(value);
      present.ifPresent(each -> fields.put(nameOf(component), tree(each)));
    }
    return fields;
  }

  private static Object tree(Object value) {
    if (value instanceof Record) {
      return fields(value);
    }
    if (value instanceof List<?> items) {
      return items.stream().map(Findings::tree).toList();
    }
    if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> trees = new LinkedHashMap<>();
      entries.forEach((name, item) -> trees.put(name, tree(item)));
      return trees;
    }
    return value;
  }

  /** {@code place} is the path of the field, for errors. */
  private static Object decode(@Nullable Object tree, Type type, String place) {
    if (type instanceof ParameterizedType generic) {
      return container(tree, generic, place);
    }
    Class<?> wanted = (Class<?>) type;
    if (wanted.isRecord()) {
      return record(as(Map.class, tree, place), wanted, place);
    }
    // JSON has one type of number, and an empty list does not say what it holds.
    if (wanted == int.class) {
      return as(Number.class, tree, place).intValue();
    }
    if (wanted == long.class || wanted == Long.class) {
      return as(Number.class, tree, place).longValue();
    }
    if (wanted == double.class || wanted == Double.class) {
      return as(Number.class, tree, place).doubleValue();
    }
    if (wanted == double[].class && tree instanceof List<?> items && items.isEmpty()) {
      return new double[0];
    }
    return wanted == boolean.class ? as(Boolean.class, tree, place) : as(wanted, tree, place);
  }

  private static Object container(@Nullable Object tree, ParameterizedType type, String place) {
    Type[] arguments = type.getActualTypeArguments();
    Type item = arguments[arguments.length - 1];
    if (type.getRawType().equals(Optional.class)) {
      return Optional.ofNullable(tree).map(present -> decode(present, item, place));
    }
    if (type.getRawType().equals(List.class)) {
      List<?> items = as(List.class, tree, place);
      return items.stream().map(each -> decode(each, item, place)).toList();
    }
    Map<?, ?> entries = as(Map.class, tree, place);
    Map<Object, Object> decoded = new LinkedHashMap<>();
    entries.forEach((name, each) -> decoded.put(name, decode(each, item, place + "." + name)));
    return decoded;
  }

  private static Object record(Map<?, ?> fields, Class<?> type, String place) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      String name = nameOf(components[i]);
      types[i] = components[i].getType();
      values[i] = decode(fields.get(name), components[i].getGenericType(), place + "." + name);
    }
    try {
      return type.getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(type + " must be a public record", e);
    }
  }

  private static <T> T as(Class<T> type, @Nullable Object tree, String place) {
    if (tree == null || !type.isInstance(tree)) {
      throw new IllegalArgumentException(
          "the result's field " + place + " is not a " + type.getSimpleName());
    }
    return type.cast(tree);
  }
}
