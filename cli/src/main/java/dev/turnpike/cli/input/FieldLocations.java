package dev.turnpike.cli.input;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where the user wrote each field of a job, so that an error in it can point there. */
public final class FieldLocations {
  private final Map<String, Function<InputException, InputException>> locations = new HashMap<>();

  void inFile(String field, Span span) {
    locations.put(field, error -> span.error(error.problem(), error.remedy()));
  }

  /** Records that the field came from this flag or file. */
  public void named(String field, String place) {
    locations.put(field, error -> new InputException(place, error.problem(), error.remedy()));
  }

  /**
   * Runs {@code work}, and rethrows an error about a recorded field with the location of that
   * field.
   */
  public <T> T locating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException error) {
      throw locations.getOrDefault(error.place(), Function.identity()).apply(error);
    }
  }
}
