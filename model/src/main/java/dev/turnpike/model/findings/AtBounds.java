package dev.turnpike.model.findings;

import java.util.List;

/** The variables that end on a bound, and the controls that are on one in some period. */
public record AtBounds(List<String> atBounds) implements Finding {
  /** The finding, or none if there are no names. */
  public static List<Finding> ifAny(List<String> names) {
    return names.isEmpty() ? List.of() : List.of(new AtBounds(names));
  }
}
