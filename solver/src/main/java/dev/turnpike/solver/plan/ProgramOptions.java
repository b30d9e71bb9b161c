package dev.turnpike.solver.plan;

import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.List;
import java.util.OptionalInt;

/** The options that a model with an external program takes, under any method. */
public final class ProgramOptions {
  public static final Option TIMEOUT =
      new Option("timeout", "3600", "seconds that an external program may take over one point");

  public static final Option PARALLEL =
      new Option(
          "parallel",
          "4 for trust-region and for auto on a program; else a whole population",
          "points that may be out at once");

  public static final Option COMMON_SEED =
      new Option("common_seed", "false", "whether every point gets the same seed");

  public static final List<Option> ALL = List.of(TIMEOUT, PARALLEL, COMMON_SEED);

  private static final int MOST_PARALLEL = 10_000;

  private ProgramOptions() {}

  /** Empty if it is left to the method. */
  public static OptionalInt parallel(Options options) {
    return options.has(PARALLEL)
        ? OptionalInt.of(options.whole(PARALLEL, 1, MOST_PARALLEL, 1))
        : OptionalInt.empty();
  }

  public static boolean hasCommonSeed(Options options) {
    return options.flag(COMMON_SEED);
  }
}
