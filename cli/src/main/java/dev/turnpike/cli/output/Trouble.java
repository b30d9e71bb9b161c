package dev.turnpike.cli.output;

/** A failure of the environment, such as a disk or the network, rather than of the input. */
public final class Trouble extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Trouble(String message) {
    super(message);
  }
}
