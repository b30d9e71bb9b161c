package dev.turnpike.model.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What people type from GAMS, AMPL, Dynare, JuMP, MATLAB or Python, and our form of it. */
public final class ForeignForms {
  static final String CONSTRAINT =
      "Start each constraint with 'require', as in: require x + y <= 1";

  private static final String POWER = "Write powers with ^, as in x^2.";
  private static final String COMMENT = "Start a comment with #.";
  private static final String DECISION =
      "Write 'variable x in [0, inf]' for one decision, 'control u' for one in each period, and 'state k = 1' for a stock.";

  /** Each comes before those that begin it. */
  static final List<Map.Entry<String, String>> SYMBOLS =
      List.of(
          Map.entry("**", POWER),
          Map.entry("²", POWER),
          Map.entry("³", "Write powers with ^, as in x^3."),
          Map.entry(".^", POWER),
          Map.entry(".*", "Write * alone: an equation holds in every period."),
          Map.entry("=e=", "Write an equality as in: require x + y == 1"),
          Map.entry("=E=", "Write an equality as in: require x + y == 1"),
          Map.entry(":=", "Write = alone, as in: param rho = 0.03"),
          Map.entry(":", "Write a range as in 1..10, and a statement with no label."),
          Map.entry("~=", "Write != for 'is not equal to'."),
          Map.entry("<>", "Write != for 'is not equal to'."),
          Map.entry("&", "Write 'and'."),
          Map.entry("|", "Write 'or', or abs(x) for a size."),
          Map.entry("//", COMMENT),
          Map.entry("/*", COMMENT),
          Map.entry("%", "Write a share as a decimal, such as 0.03, and start a comment with #."),
          Map.entry(";", "Write one statement a line, with nothing to end it."),
          Map.entry("$", "Write a condition as in: require u >= 1 when t > 0"),
          Map.entry("@", "Start the line with 'variable', 'require', 'minimize' or 'maximize'."),
          Map.entry(
              "{",
              "Write x alone for this period, lag(x) for the one before, and next(x) for the one after. For a family, write: x[i] ... for i in 1..10"),
          Map.entry(
              "'",
              "Put a description in double quotes, and write 'next x' for the next value of x, or 'rate x' for its derivative."));

  private static final Map<String, String> STATEMENTS =
      Map.of(
          "subject subj st such constraint constraints equation equations", CONSTRAINT,
          "var variables positive free nonnegative", DECISION,
          "binary bin",
              "Write 'integer b in [0, 1]', or 'integer control b in [0, 1]' for one in each period.",
          "parameter parameters scalar scalars const let", "Write: param rho = 0.03",
          "min minimise", "Write: minimize sum(cost)",
          "max maximise", "Write: maximize sum(utility)",
          "sets", "Write: set regions = north, south",
          "solve model end", "Leave this line out: the command 'turnpike run' solves the model.");

  private ForeignForms() {}

  /** The remedy for a line that starts with another tool's word. */
  static Optional<String> statement(String word) {
    return STATEMENTS.entrySet().stream()
        .filter(
            form -> List.of(form.getKey().split(" ", -1)).contains(word.toLowerCase(Locale.ROOT)))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** The remedy for another tool's function. */
  public static Optional<String> function(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "pow", "power", "sqr" -> POWER;
          case "ifelse", "ifthen", "where" -> "Write if(test, a, b).";
          case "gammaln", "loggamma" -> "Write lgamma(x).";
          case "gamma" -> "Write exp(lgamma(x)).";
          case "pnorm", "errorf" -> "Write normcdf(x).";
          case "dnorm" -> "Write normpdf(x).";
          case "mean" -> "Write sum(x) / sum(1).";
          case "diff" -> "Write x - lag(x).";
          case "mod" -> "Write x - n * floor(x / n).";
          case "lead" -> "Write next(k) for a state's value after this period.";
          case "isna", "isnan", "missing" -> "Write not known(x).";
          default -> null;
        });
  }

  /**
   * The remedy for {@code name[date]} or {@code name(date)}, where the name takes no such thing.
   */
  public static String dated(String name, Expr date) {
    Matcher shift =
        Pattern.compile("t?(?:([+-]?)(\\d+))?").matcher(date.span().text().replaceAll("\\s", ""));
    if (!shift.matches() || shift.group(2) == null) {
      return "Write "
          + name
          + " alone for its value in the current period, or "
          + name
          + " * (...) for a product.";
    }
    if (shift.group(1).equals("-")) {
      return "Write lag("
          + name
          + (shift.group(2).equals("1") ? "" : ", " + shift.group(2))
          + ") for its earlier value, and give its value before the first period with a line such as: before "
          + name
          + " = 0";
    }
    return date.span().text().equals(shift.group(2)) && !shift.group(2).equals("1")
        ? "For its value in one period, write: sum("
            + name
            + " when t == "
            + shift.group(2)
            + "). For a product, write "
            + name
            + " * (...)."
        : "For a state's value after this period, write next("
            + name
            + "). Its equation is: next "
            + name
            + " = ...";
  }
}
