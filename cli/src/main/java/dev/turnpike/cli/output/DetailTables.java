package dev.turnpike.cli.output;

import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.findings.Branches;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.findings.StandardErrorReport;
import dev.turnpike.model.findings.WorldStates;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Front;
import dev.turnpike.solver.findings.Restarts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Shows what a method or model adds to a result, whatever that is. */
final class DetailTables {
  private static final int DIGITS = 9;
  private static final int MOST_ROWS = 10;

  private static final int MOST_NAMES = 12;
  private static final int MOST_NUMBERS = 3;
  private static final int MOST_ENTRIES = 4;

  /** These are too long for a summary, or said elsewhere in it. */
  private static final List<Class<? extends Finding>> LEFT_OUT =
      List.of(
          ObjectiveName.class,
          Restarts.class,
          Evidence.class,
          Bands.class,
          AtBounds.class,
          FeedbackRule.class,
          Payoffs.class,
          ObjectiveValues.class,
          Front.class,
          Hazards.class);

  private DetailTables() {}

  static String render(Map<String, Object> details) {
    Map<String, Object> shown = new LinkedHashMap<>(details);
    LEFT_OUT.forEach(type -> Findings.namesOf(type).forEach(shown::remove));
    shown.putAll(Findings.encode(abridged(details)));
    return shown.entrySet().stream()
        .map(entry -> section(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining("\n"));
  }

  /** Standard errors stand beside their variables, and each state's paths are too long. */
  private static List<Finding> abridged(Map<String, Object> details) {
    List<Finding> abridged = new ArrayList<>();
    Findings.find(details, StandardErrorReport.class)
        .ifPresent(errors -> abridged.add(errors.withoutValues()));
    Findings.find(details, Branches.class)
        .ifPresent(
            all ->
                abridged.add(
                    new Branches(
                        all.branches().stream()
                            .map(
                                each ->
                                    new Branches.History(
                                        each.events(), each.probability(), Optional.empty()))
                            .toList())));
    Findings.find(details, WorldStates.class)
        .ifPresent(states -> abridged.add(states.withoutPaths()));
    return abridged;
  }

  private static String section(String title, Object value) {
    if (value instanceof Map<?, ?> fields) {
      Table table = Table.ofText();
      fields.forEach((name, field) -> table.row(name.toString(), cell(field)));
      return "  " + title + "\n" + table.render("    ");
    }
    if (value instanceof List<?> rows
        && !rows.isEmpty()
        && rows.get(0) instanceof Map<?, ?> first) {
      List<String> keys = first.keySet().stream().map(Object::toString).toList();

      Table table = Table.ofText().row(keys);
      rows.stream()
          .limit(MOST_ROWS)
          .forEach(
              row ->
                  table.row(keys.stream().map(key -> cell(((Map<?, ?>) row).get(key))).toList()));
      return "  "
          + title
          + (rows.size() > MOST_ROWS ? " (" + MOST_ROWS + " of " + rows.size() + ")" : "")
          + "\n"
          + table.render("    ");
    }
    return "  " + title + "  " + cell(value) + "\n";
  }

  static String cell(@Nullable Object value) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue())
          ? "none"
          : Numbers.rounded(number.doubleValue(), DIGITS);
    }
    if (value instanceof double[] numbers) {
      return cell(DoubleStream.of(numbers).boxed().toList());
    }
    if (value instanceof List<?> list) {
      return list.isEmpty()
          ? "none"
          : list.size() <= (list.get(0) instanceof String ? MOST_NAMES : MOST_NUMBERS)
              ? list.stream().map(DetailTables::cell).collect(Collectors.joining(", ", "[", "]"))
              : "[" + cell(list.get(0)) + " ... " + cell(list.get(list.size() - 1)) + "]";
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
              .limit(MOST_ENTRIES)
              .map(entry -> entry.getKey() + " = " + cell(entry.getValue()))
              .collect(Collectors.joining(", "))
          + (map.size() > MOST_ENTRIES ? ", ..." : "");
    }
    return value == null ? "" : value.toString();
  }
}
