package dev.turnpike.solver.ga;

import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.plan.Setup;
import java.util.List;

/**
 * The settings of Genesis 5.0 (Grefenstette, 1990).
 *
 * @param mutation the chance that a bit is redrawn, so that it flips at half this rate
 * @param gap the share of the population that each generation replaces
 * @param window the generations over which the worst value sets the baseline; 0 for all
 * @param rankMinimum the worst member's expected copies under ranking
 */
record GaSettings(
    int size,
    int bits,
    boolean gray,
    double crossover,
    double mutation,
    double gap,
    boolean elitism,
    boolean ranked,
    int window,
    double rankMinimum) {
  private static final Option POPULATION =
      new Option("population", "50", "members of each population");
  private static final Option BITS =
      new Option("bits", "30 for ga, 16 for equilibrium", "bits for each decision");
  private static final Option GRAY =
      new Option("gray", "true", "Gray coding, in place of plain binary");
  private static final Option CROSSOVER =
      new Option("crossover", "0.6", "share of the members that are crossed, at two points");
  private static final Option MUTATION =
      new Option("mutation", "0.001", "chance that a bit is redrawn; it flips at half this rate");
  private static final Option GAP =
      new Option("gap", "1", "share of the population replaced in a generation");
  private static final Option ELITISM =
      new Option("elitism", "true", "whether the best member always survives");
  private static final Option SELECTION =
      new Option("selection", "proportional for ga, rank for equilibrium", "proportional or rank");
  private static final Option WINDOW =
      new Option(
          "window",
          "5",
          "generations whose worst value is proportional selection's baseline; 0 for all");
  private static final Option RANK_MINIMUM =
      new Option(
          "rank_minimum", "0.75", "expected copies of the worst member under rank selection");

  static final List<Option> OPTIONS =
      List.of(
          POPULATION,
          BITS,
          GRAY,
          CROSSOVER,
          MUTATION,
          GAP,
          ELITISM,
          SELECTION,
          WINDOW,
          RANK_MINIMUM);

  static GaSettings of(Setup setup, int usualBits, boolean usuallyRanked) {
    Options options = setup.options();
    int size = setup.population(POPULATION, 2, Integer.parseInt(POPULATION.fallback()));
    return new GaSettings(
        size,
        options.whole(BITS, 1, Coding.MOST_BITS, usualBits),
        options.flag(GRAY),
        options.number(CROSSOVER, 0, 1),
        options.number(MUTATION, 0, 1),
        options.number(GAP, 1.0 / size, 1),
        options.flag(ELITISM),
        options.has(SELECTION)
            ? options.choice(SELECTION, "proportional", "rank").equals("rank")
            : usuallyRanked,
        options.whole(WINDOW, 0, 10_000),
        options.number(RANK_MINIMUM, 0, 1));
  }
}
