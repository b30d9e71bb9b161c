package dev.turnpike.model;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * The text of a model.
 *
 * @param name what messages call it: a file name, or the name of a built-in model
 */
public record ModelSource(String name, String text) {
  private static final List<String> BUILT_IN =
      List.of("dice-1994", "dice-2016r", "dice-2023", "regulator", "ramsey", "lucas");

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
    try (InputStream stream = ModelSource.class.getResourceAsStream("builtin/" + name + ".model")) {
      return decode(name, requireNonNull(stream).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first line of the opening comment, or nothing. */
  public String summary() {
    String first = text.strip().lines().findFirst().orElse("");
    return first.startsWith("#") ? first.substring(1).strip() : "";
  }
}
