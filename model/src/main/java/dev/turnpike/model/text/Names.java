package dev.turnpike.model.text;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Normalizes and checks names, so that two which look alike are equal. */
public final class Names {
  private static final Pattern PROGRAM = Pattern.compile("[\\p{L}\\p{N}_.-]{1,100}");

  private Names() {}

  /** Whether this can name an external program. */
  public static boolean isProgram(String name) {
    return PROGRAM.matcher(name).matches();
  }

  /** Composes accents, and reads the micro sign of many keyboards as the Greek mu. */
  public static String canonical(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).replace('\u00B5', '\u03BC');
  }
}
