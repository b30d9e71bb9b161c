package dev.turnpike.model.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates in cells, as years with a fraction: the start of 2020 is 2020, and 2020Q3 is 2020.5. */
final class Dates {
  private static final Pattern DAY =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ](\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?(?:Z|\\+00:?00)?)?");
  private static final Pattern MONTH =
      Pattern.compile("(\\d{4})(?:-(?=\\d\\d)|[- ]?[Mm])(\\d\\d?)");
  private static final Pattern QUARTER =
      Pattern.compile("(\\d{4})[- :]?[Qq]([1-4])|[Qq]([1-4])[- /]?(\\d{4})");
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(1[5-9]|2[0-4])\\d\\d(?!\\d)");
  private static final Pattern LOCAL =
      Pattern.compile("(\\d\\d?)[-./](\\d\\d?)[-./](\\d{4}|\\d\\d)( .*)?");
  private static final Pattern MONTH_NAME =
      Pattern.compile("(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec");
  private static final Pattern SHORT_NUMBER = Pattern.compile("(?<!\\d)\\d\\d?(?!\\d)");
  private static final Pattern TIME_NAME =
      Pattern.compile(
          "(?i)(.*_)?(year|yr|date|time|timestamp|period|quarter|month|week|day|hour|jahr|datum|ann[eé]e|anno|año|fecha)s?(_.*)?|t(_.{1,5})?");

  private static final double SECONDS_A_DAY = 86_400;

  /** Ways to put dates in order, of which some could not be trusted to give their values. */
  private static final List<ToDoubleFunction<String>> ORDERS =
      List.of(Dates::years, text -> local(text, 1, 2), text -> local(text, 2, 1), Dates::worded);

  private Dates() {}

  /** NaN unless the text is an ISO date, a month or a quarter. */
  static double years(String text) {
    Matcher day = DAY.matcher(text);
    if (day.matches()) {
      return ofDay(day);
    }
    Matcher month = MONTH.matcher(text);
    if (month.matches()) {
      return part(month, 2) >= 1 && part(month, 2) <= 12
          ? part(month, 1) + (part(month, 2) - 1) / 12
          : Double.NaN;
    }
    Matcher quarter = QUARTER.matcher(text);
    return quarter.matches()
        ? part(quarter, 1) + part(quarter, 4) + (part(quarter, 2) + part(quarter, 3) - 1) / 4
        : Double.NaN;
  }

  private static double ofDay(Matcher day) {
    try {
      LocalDate date = LocalDate.of((int) part(day, 1), (int) part(day, 2), (int) part(day, 3));
      double seconds = 3600 * part(day, 4) + 60 * part(day, 5) + part(day, 6);
      return date.getYear()
          + (date.getDayOfYear() - 1 + seconds / SECONDS_A_DAY) / date.lengthOfYear();
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  private static double part(Matcher match, int group) {
    return match.group(group) == null ? 0 : Double.parseDouble(match.group(group));
  }

  /** Whether the text is a year, or a date that {@link #years} reads. */
  static boolean isPeriod(String text) {
    return YEAR.matcher(text).matches() || !Double.isNaN(years(text));
  }

  /** Whether the text is a date whose day and month could be in either order. */
  static boolean isLocal(String text) {
    return LOCAL.matcher(text).matches();
  }

  /** Whether a column's name says that it holds times. */
  static boolean namesTime(String name) {
    return TIME_NAME.matcher(name).matches() && !name.startsWith("T_") && !name.equals("T");
  }

  /** Whether cells are dates, newest first. Plain numbers count only if {@code areTimes}. */
  static boolean fall(List<String> cells, boolean areTimes) {
    return ORDERS.stream().anyMatch(order -> fall(cells, order))
        || (areTimes && fall(cells, text -> Cell.of(text).either()));
  }

  private static boolean fall(List<String> cells, ToDoubleFunction<String> order) {
    double first = order.applyAsDouble(cells.get(0));
    double latest = first;
    for (int i = 1; i < cells.size() && !Double.isNaN(latest); i++) {
      double next = cells.get(i).isEmpty() ? latest : order.applyAsDouble(cells.get(i));
      latest = next <= latest ? next : Double.NaN;
    }
    return latest < first;
  }

  private static double local(String text, int dayGroup, int monthGroup) {
    Matcher date = LOCAL.matcher(text);
    return date.matches() && part(date, monthGroup) <= 12
        ? (part(date, 3) * 13 + part(date, monthGroup)) * 32 + part(date, dayGroup)
        : Double.NaN;
  }

  /** As in "Mar 5, 2020", "FY2020" or "2019/20". */
  private static double worded(String text) {
    Matcher year = YEAR.matcher(text);
    if (!year.find() || Cell.of(text).isNumber() || isLocal(text) || !Double.isNaN(years(text))) {
      return Double.NaN;
    }
    Matcher month = MONTH_NAME.matcher(text);
    Matcher day = SHORT_NUMBER.matcher(text);
    int months =
        month.find() ? MONTH_NAME.pattern().indexOf(month.group().toLowerCase(Locale.ROOT)) / 4 : 0;
    return (part(year, 0) * 13 + months) * 100 + (day.find() ? part(day, 0) : 0);
  }
}
