package dev.turnpike.solver.trust;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.ProgramOptions;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import java.util.List;

/** The method {@code trust-region}, and the plan that {@code auto} makes of it for a program. */
public final class TrustRegionMethod {
  public static final int USUAL_PARALLEL = 4;

  private static final Option AGREEMENT =
      new Option("agreement", "3", "descents that must reach the best value");

  public static final Method METHOD =
      new Method(
          "trust-region",
          "Descents on quadratic models of the objective and the constraints. For few evaluations of a smooth program.",
          List.of(ProgramOptions.PARALLEL, AGREEMENT),
          Method.DERIVATIVE_FREE,
          TrustRegionMethod::plan);

  private TrustRegionMethod() {}

  private static Plan plan(Setup setup) {
    setup.requireOneIsland(METHOD.name());
    if (setup.dimension() > Descents.MOST_DECISIONS) {
      throw new InputException(
          "method",
          "trust-region takes at most "
              + Descents.MOST_DECISIONS
              + " decisions, and this model has "
              + Numbers.count(setup.dimension()),
          "Use auto or de.");
    }
    return plan(setup, setup.options().whole(AGREEMENT, 1, 100), false);
  }

  /**
   * With {@code automatic}, a rugged objective gets populations, and a noisy one a method for
   * noise.
   */
  public static Plan plan(Setup setup, int agreement, boolean automatic) {
    Settings settings =
        new Settings(
            setup.space(),
            setup.seed(),
            setup.budget(),
            ProgramOptions.parallel(setup.options()).orElse(USUAL_PARALLEL),
            agreement,
            automatic,
            automatic && !ProgramOptions.hasCommonSeed(setup.options()),
            setup.earlier().stream()
                .map(each -> Sample.of(each.point(), each.response()))
                .toList());
    return new SingleSearch(
        () -> new ModelSearch(settings), 4 * Double.BYTES * Samples.MOST_NUMBERS, automatic);
  }
}
