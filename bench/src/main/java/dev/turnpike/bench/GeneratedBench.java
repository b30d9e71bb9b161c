package dev.turnpike.bench;

import dev.turnpike.bench.generated.Family;
import dev.turnpike.bench.generated.KnownModel;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Solver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How often {@code auto} is wrong, and whether it says so, on models that nobody has tuned it to.
 */
final class GeneratedBench {
  /** From each family, leaving out those that the tests use. */
  private static final int MODELS = 250;

  private static final int FIRST = 1000;
  private static final double MOST_SILENT_PERCENT = 0.5;

  private GeneratedBench() {}

  static void run() {
    List<KnownModel.Outcome> all = new ArrayList<>();
    for (Family family : Family.values()) {
      List<KnownModel.Outcome> outcomes =
          IntStream.range(FIRST, FIRST + MODELS)
              .parallel()
              .mapToObj(number -> solve(family, number))
              .toList();
      Rows.row(words(family), counts(outcomes), "", "", "");
      all.addAll(outcomes);
    }
    Rows.row("All " + Numbers.count(all.size()), counts(all), "", "", "");
    Rows.atMost(
        "False proofs", "", "", Collections.frequency(all, KnownModel.Outcome.FALSE_PROOF), 0);
    Rows.atMost(
        "Wrong without a warning, in percent",
        "",
        "",
        100.0 * Collections.frequency(all, KnownModel.Outcome.WRONG_IN_SILENCE) / all.size(),
        MOST_SILENT_PERCENT);
  }

  private static KnownModel.Outcome solve(Family family, int number) {
    KnownModel model = family.model(number);
    KnownModel.Outcome outcome = model.judge(Solver.solve(model.job(number + 1)));
    if (outcome != KnownModel.Outcome.PROVED && outcome != KnownModel.Outcome.RIGHT) {
      System.err.println(words(family) + " " + number + ": " + words(outcome));
    }
    return outcome;
  }

  private static String counts(List<KnownModel.Outcome> outcomes) {
    return Stream.of(KnownModel.Outcome.values())
        .filter(outcomes::contains)
        .map(outcome -> Collections.frequency(outcomes, outcome) + " " + words(outcome))
        .collect(Collectors.joining(", "));
  }

  private static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
