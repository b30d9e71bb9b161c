package dev.turnpike.model.syntax;

import dev.turnpike.model.InputException;

/** A model that is within the limits, but not within the memory on offer. */
public final class TooLargeException extends InputException {
  private static final long serialVersionUID = 1;

  TooLargeException(String place, String problem, String remedy) {
    super(place, problem, remedy);
  }
}
