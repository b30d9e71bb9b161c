package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.local.Finish;
import dev.turnpike.solver.plan.Islands;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The method {@code de} and its options. */
public final class DeMethod {
  private static final Option VARIANT =
      new Option("variant", "lshade", "lshade (adaptive), de2 or rand1bin");
  private static final Option POPULATION =
      new Option(
          "population",
          "18n shrinking to 4 for lshade, else 10n",
          "members of each island; if given, it stays constant");
  private static final Option FACTOR =
      new Option("f", "0.8 for de2, 0.5 for rand1bin", "scale of the difference of two members");
  private static final Option RATE = new Option("cr", "0.9", "crossover rate of de2 and rand1bin");
  private static final Option PULL =
      new Option("lambda", "0.8", "pull of de2 towards the best member");
  private static final Option TOLERANCE =
      new Option(
          "tolerance", "1e-13", "spread of objectives to stop at, as a share of the first spread");

  public static final Method METHOD =
      new Method(
          "de",
          "Differential evolution. Needs no derivatives.",
          List.of(
              VARIANT,
              POPULATION,
              FACTOR,
              RATE,
              PULL,
              TOLERANCE,
              Islands.MIGRATION,
              Islands.EXPORT),
          Method.DERIVATIVE_FREE,
          DeMethod::plan);

  /** L-SHADE's usual budget, which sets how fast it shrinks when the job has none. */
  private static final int EVALUATIONS_PER_DECISION = 10_000;

  private static final int SMALLEST_DEFAULT = 20;
  private static final int FEWEST_GENERATIONS = 50;

  private DeMethod() {}

  private static Plan plan(Setup setup) {

    String variant = setup.options().choice(VARIANT, "lshade", "de2", "rand1bin");
    int n = setup.dimension();
    double schedule =
        setup.budget().isPresent()
            ? (double) setup.budget().getAsLong() / setup.islands()
            : (double) EVALUATIONS_PER_DECISION * n;
    double preferred =
        variant.equals("lshade")
            ? Math.min(18 * n, Math.max(n, schedule / FEWEST_GENERATIONS))
            : 10 * n;
    int size =
        setup.population(
            POPULATION, LShade.FINAL_SIZE, (int) Math.max(SMALLEST_DEFAULT, preferred));
    Supplier<Strategy> strategy = strategy(variant, setup, size, schedule);
    double tolerance = setup.options().number(TOLERANCE, 0, 1);
    return new Islands(
        setup,
        size,
        island ->
            new DifferentialEvolution(
                setup.space(),
                setup.seed().derive("island", island),
                size,
                strategy.get(),
                tolerance,
                Long.MAX_VALUE),
        point -> new Finish(setup.space(), point));
  }

  private static Supplier<Strategy> strategy(
      String variant, Setup setup, int size, double schedule) {
    Options options = setup.options();
    Box box = setup.space().box();
    if (!variant.equals("de2")) {
      options.forbid(PULL, "except with variant=de2");
    }
    if (variant.equals("lshade")) {
      Stream.of(FACTOR, RATE)
          .forEach(
              option ->
                  options.forbid(
                      option, "with variant=lshade, which adapts it; de2 and rand1bin take it"));
      return () ->
          new LShade(box, size, options.has(POPULATION) ? Double.POSITIVE_INFINITY : schedule);
    }
    double rate = options.number(RATE, 0, 1);
    Strategy fixed =
        variant.equals("de2")
            ? new De2(box, options.number(FACTOR, 0, 2, 0.8), options.number(PULL, 0, 2), rate)
            : new RandOneBin(box, options.number(FACTOR, 0, 2, 0.5), rate);
    return () -> fixed;
  }
}
