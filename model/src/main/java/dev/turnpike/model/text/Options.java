package dev.turnpike.model.text;

import dev.turnpike.model.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The options given with a job, each checked as it is read. */
public record Options(Map<String, String> given) {
  public static final Options NONE = new Options(Map.of());

  public boolean has(Option option) {
    return given.containsKey(option.name());
  }

  /** A number in the range, for an option whose default is a number. */
  public double number(Option option, double least, double most) {
    return number(option, least, most, Double.parseDouble(option.fallback()));
  }

  public double number(Option option, double least, double most, double fallback) {
    String text = given.get(option.name());
    return text == null
        ? fallback
        : within(option, Numbers.parse(place(option), text), least, most);
  }

  public int whole(Option option, int least, int most) {
    return whole(option, least, most, Integer.parseInt(option.fallback()));
  }

  public int whole(Option option, int least, int most, int fallback) {
    String text = given.get(option.name());
    return text == null
        ? fallback
        : (int) within(option, (double) Numbers.parseWhole(place(option), text), least, most);
  }

  public String choice(Option option, String... allowed) {
    String text =
        given.getOrDefault(option.name(), option.fallback()).strip().toLowerCase(Locale.ROOT);
    if (!List.of(allowed).contains(text)) {
      throw new InputException(
          place(option),
          "'" + text + "' is not a choice for " + option.name(),
          Spelling.suggest(text, List.of(allowed)));
    }
    return text;
  }

  public boolean flag(Option option) {
    return Set.of("true", "yes", "on")
        .contains(choice(option, "true", "false", "yes", "no", "on", "off"));
  }

  /** Refuses an option that was given but would have no effect. */
  public void forbid(Option option, String reason) {
    if (has(option)) {
      throw new InputException(
          place(option), option.name() + " has no effect " + reason, "Leave it out.");
    }
  }

  public static String place(Option option) {
    return "options." + option.name();
  }

  private static double within(Option option, double value, double least, double most) {
    if (value < least || value > most) {
      throw new InputException(
          place(option),
          option.name() + " cannot be " + Numbers.exact(value),
          "Give a value from "
              + Numbers.rounded(least, 7)
              + " to "
              + Numbers.rounded(most, 7)
              + ".");
    }
    return value;
  }
}
