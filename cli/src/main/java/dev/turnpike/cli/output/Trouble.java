package dev.turnpike.cli.output;

/** Something outside Turnpike went wrong, through no fault in the input. */
public final class Trouble extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Trouble(String message) {
    super(message);
  }
}
