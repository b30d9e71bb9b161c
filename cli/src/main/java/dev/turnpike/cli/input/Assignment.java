package dev.turnpike.cli.input;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Names;

/** A flag's {@code NAME=VALUE}. */
public record Assignment(String name, String value) {
  /** {@code example} shows the right form if the text lacks it. */
  public static Assignment parse(String flag, String text, String example) {
    // The name of a control on a branch has one of its own, as in mu[collapsed=2135].
    int equals = text.indexOf('=', text.matches("[^=]*\\[[^\\]]*=.*") ? text.lastIndexOf(']') : 0);
    if (equals < 1 || text.substring(equals + 1).isBlank()) {
      throw new InputException(
          flag + " " + text,
          "expected NAME=VALUE",
          "Write it with no spaces around '=', as in: " + flag + " " + example);
    }
    return new Assignment(
        Names.canonical(text.substring(0, equals).strip()), text.substring(equals + 1).strip());
  }
}
