package dev.turnpike.model.data;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Names;
import dev.turnpike.model.text.Spelling;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Matches the names that a model uses with the columns of its files. */
final class Headings {
  static final Set<String> OF_THE_LANGUAGE = Set.of("t", "year", "pi", "inf");

  /** A column of a file. */
  record Found(Sheet sheet, int column) {
    String name() {
      return sheet.names().get(column);
    }
  }

  private final List<Sheet> sheets;
  private final Set<String> taken;

  /** {@code taken} are the names that the model uses or declares, which stand for no other. */
  Headings(List<Sheet> sheets, Set<String> taken) {
    this.sheets = sheets;
    this.taken = taken;
  }

  /** "Unit cost ($)" becomes Unit_cost. */
  static String asName(String heading) {
    String name =
        Names.canonical(heading)
            .replaceAll("^[^\\p{L}\\p{N}_]+|[^\\p{L}\\p{N}\\p{M}_]+$", "")
            .replaceAll("[^\\p{L}\\p{N}\\p{M}_]+", "_");
    return name.matches("\\d.*") ? "_" + name : name;
  }

  /** As "Year" or "t (h)" may. */
  static boolean mayMeanTheLanguages(String name) {
    return OF_THE_LANGUAGE.contains(folded(name).replaceFirst("_.*", ""));
  }

  static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  List<Found> all(Predicate<String> name) {
    return sheets.stream()
        .flatMap(sheet -> sheet.columns().mapToObj(column -> new Found(sheet, column)))
        .filter(found -> name.test(found.name()))
        .toList();
  }

  /** The one column with this name, or else with this name but for case. */
  Optional<Found> find(Name use) {
    List<Found> found = all(use.text()::equals);
    if (found.isEmpty() && !OF_THE_LANGUAGE.contains(use.text())) {
      found = all(name -> name.equalsIgnoreCase(use.text()) && !taken.contains(name));
    }
    if (found.size() > 1) {
      throw use.span()
          .error(
              found.size()
                  + " columns of "
                  + files(found.stream().map(Found::sheet))
                  + " are called '"
                  + use.text()
                  + "'",
              "Rename all but one.");
    }
    return found.stream().findFirst();
  }

  /**
   * Columns that one of the language's own names may have been meant for, as with "Year" or "t
   * (h)".
   */
  List<Found> passedOver(String word) {
    return all(
        name ->
            !taken.contains(name)
                && (name.equalsIgnoreCase(word) || folded(name).startsWith(word + "_")));
  }

  /** The error for a name that no column has. */
  InputException absent(Name use) {
    List<String> known = all(name -> !name.isEmpty()).stream().map(Found::name).distinct().toList();
    String suggestion = Spelling.suggest(use.text(), known);
    String joined = String.join("", known);
    if (!isAscii(use.text()) && !isAscii(joined) && Decoding.isWestern(joined)) {
      suggestion =
          Decoding.isWestern(use.text())
              ? suggestion + " If its letters are garbled, save the file as UTF-8."
              : "Its names seem to be in an older encoding. Save the file as UTF-8.";
    }
    return use.span()
        .error(
            "'" + use.text() + "' is neither declared nor a column of " + files(sheets.stream()),
            suggestion);
  }

  private static boolean isAscii(String text) {
    return StandardCharsets.US_ASCII.newEncoder().canEncode(text);
  }

  private static String files(Stream<Sheet> sheets) {
    return sheets.map(Sheet::name).distinct().collect(Collectors.joining(" or "));
  }
}
