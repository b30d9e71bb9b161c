package dev.turnpike.cli.input;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where the user wrote each field of a job, so that an error in it can point there. */
public final class Places {
  private final Map<String, Function<InputException, InputException>> places = new HashMap<>();

  void inFile(String field, Span span) {
    places.put(field, error -> span.error(error.problem(), error.remedy()));
  }

  /** For a flag, or a whole file. */
  public void named(String field, String place) {
    places.put(field, error -> new InputException(place, error.problem(), error.remedy()));
  }

  /** Does some work, and moves any error about a field to where that field was written. */
  public <T> T locating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException error) {
      throw places.getOrDefault(error.place(), Function.identity()).apply(error);
    }
  }
}
