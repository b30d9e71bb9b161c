package dev.turnpike.model;

import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The text of a model.
 *
 * @param name what messages call it: a file name, or the name of a built-in model
 * @param data what its {@code data} statement reads, if it has only one
 * @param files its other files, by the path that it gives them, with {@code #name} added for a
 *     workbook's named sheet
 */
public record ModelSource(
    String name, String text, Optional<DataFile> data, Map<String, DataFile> files) {
  private static final List<String> BUILT_IN =
      List.of(
          "dice-1994",
          "dice-1994-hazard",
          "dice-2016r",
          "dice-2023",
          "six-regions",
          "regulator",
          "ramsey",
          "lucas",
          "judge",
          "mackey-glass",
          "exchange-rate",
          "cost-frontier",
          "climate-economy");

  public ModelSource {
    files = Collections.unmodifiableMap(new TreeMap<>(files));
  }

  public ModelSource(String name, String text, Optional<DataFile> data) {
    this(name, text, data, Map.of());
  }

  public ModelSource(String name, String text) {
    this(name, text, Optional.empty());
  }

  /** From a file's bytes, in any common encoding. */
  public static ModelSource decode(String name, byte[] bytes) {
    return new ModelSource(name, Decoding.decode(bytes));
  }

  public static List<String> builtInNames() {
    return BUILT_IN;
  }

  public static ModelSource builtIn(String name) {
    if (!BUILT_IN.contains(name)) {
      throw new InputException(
          "model", "there is no built-in model '" + name + "'", Spelling.suggest(name, BUILT_IN));
    }
    ModelSource source = new ModelSource(name, resource(name + ".model").orElseThrow());
    return builtInData(name + ".csv").map(source::withData).orElse(source);
  }

  /** The data of a built-in model, by the file name that the model gives. */
  public static Optional<DataFile> builtInData(String file) {
    return BUILT_IN.stream()
        .map(name -> name + ".csv")
        .filter(file::equals)
        .findFirst()
        .flatMap(ModelSource::resource)
        .map(text -> new DataFile(file, text));
  }

  private static Optional<String> resource(String file) {
    try (InputStream stream = ModelSource.class.getResourceAsStream("builtin/" + file)) {
      return stream == null
          ? Optional.empty()
          : Optional.of(Decoding.decode(stream.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** With these data, whatever path its {@code data} statement gives. */
  public ModelSource withData(DataFile file) {
    return new ModelSource(name, text, Optional.of(file), files);
  }

  /** With this file wherever the model names the path. */
  public ModelSource withFile(String path, DataFile file) {
    Map<String, DataFile> all = new HashMap<>(files);
    all.put(path, file);
    return new ModelSource(name, text, data, all);
  }

  /** The first line of the opening comment, or nothing. */
  public String summary() {
    String first = text.strip().lines().findFirst().orElse("");
    return first.startsWith("#") ? first.substring(1).strip() : "";
  }
}
