package dev.turnpike.model.infinite;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.Dynamics;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A continuous model with its options resolved: the grid, the steady state and the kind of
 * solution.
 *
 * @param base the moment from which steady states are sought
 * @param rivals the other steady states, if an option picks one of several
 * @param planner whether each forecast is replaced by what it forecasts
 * @param alpha0 whether the objective is rescaled so that the first interval has weight 1
 */
record Setting(
    ContinuousModel model,
    Options options,
    Dynamics dynamics,
    double[] base,
    Optional<SteadyState> steady,
    List<SteadyState> rivals,
    Grid grid,
    boolean planner,
    boolean alpha0) {
  /**
   * A state with no domain is searched this many times its own size beyond its first and last
   * values.
   */
  private static final double ROOM = 2;

  private static final double ROOM_WITHOUT_STEADY_STATE = 100;
  private static final double FAR_FUTURE = 1e3;

  /** Sets the default horizon where the discount rate at the start does not. */
  private static final double FALLBACK_DISCOUNT = 0.05;

  /** The relative change with time alone that the equations may show after the horizon. */
  private static final double AUTONOMY_TOLERANCE = 1e-3;

  /** Throws {@link InputException} for a model that cannot have an infinite horizon. */
  static Setting of(ContinuousModel model, Options job) {
    model.requireDiscount();
    Options options = model.options(job);
    if (model.forecasts().isEmpty()) {
      job.forbid(PathOptions.CHOOSER, "on a model without a forecast");
    }
    boolean planner =
        options.choice(PathOptions.SOLUTION, "equilibrium", "planner").equals("planner");
    Dynamics dynamics = new Dynamics(model, planner);

    double[] start = dynamics.start();
    double discount = dynamics.evaluator().values(start)[Dynamics.DISCOUNT];
    if (dynamics.isConstant(model.discount().rate())
        && !(discount > 0 && Double.isFinite(discount))) {
      throw model
          .discount()
          .rate()
          .span()
          .error(
              "the discount rate is "
                  + Numbers.rounded(discount, 6)
                  + ", which is not positive, so the integral to infinity has no finite value",
              "Give a rate above 0.");
    }
    double usual = discount > 0 ? discount : FALLBACK_DISCOUNT;
    start[start.length - 1] = options.number(PathOptions.HORIZON, 1e-12, 1e12, 5 / usual);
    requireAutonomy(model, dynamics, start);
    CanonicalSystem system = new CanonicalSystem(dynamics, start);
    List<SteadyState> rivals =
        new ArrayList<>(options.has(PathOptions.STEADY_STATE) ? system.steadyStates() : List.of());
    int picked = options.whole(PathOptions.STEADY_STATE, 1, Math.max(1, rivals.size()), 1);
    Optional<SteadyState> steady =
        rivals.isEmpty() ? system.steadyState() : Optional.of(rivals.remove(picked - 1));
    if (steady.isEmpty() && !system.canRest()) {
      throw model
          .all(Statement.Rate.class)
          .get(0)
          .span()
          .error(
              "the model has no steady state: nowhere within the domains and bounds were all rates found to be 0",
              "Widen the bounds, or divide out a growing quantity so that every state can be held still.");
    }
    Grid grid = Grid.of(options, steady.map(SteadyState::root).orElse(Double.NaN), usual);
    return new Setting(
        model,
        options,
        dynamics,
        start,
        steady,
        rivals,
        grid,
        planner,
        options.choice(PathOptions.NORMALIZATION, "consistent", "alpha0").equals("alpha0"));
  }

  /**
   * The tail stops the clock, which is only right if the equations have stopped changing by then.
   */
  private static void requireAutonomy(
      ContinuousModel model, Dynamics dynamics, double[] atHorizon) {
    double[] later = atHorizon.clone();
    later[later.length - 1] *= FAR_FUTURE;
    double[] now = dynamics.evaluator().values(atHorizon);
    double[] then = dynamics.evaluator().values(later);
    for (int column = 0; column < now.length; column++) {
      if (Double.isFinite(now[column])
          && !(Math.abs(then[column] - now[column])
              <= AUTONOMY_TOLERANCE * (1 + Math.abs(now[column])))) {
        int state = column - Dynamics.RATES;
        Span place =
            state >= 0 && state < dynamics.states
                ? model.rate(model.states().get(state)).span()
                : column == Dynamics.DISCOUNT
                    ? model.discount().span()
                    : model.all(Statement.Objective.class).get(0).span();
        throw place.error(
            "the model has no steady state: this still changes with t beyond the horizon, "
                + Numbers.rounded(atHorizon[atHorizon.length - 1], 6),
            "Divide out the trend, or let it level off and give a horizon beyond that.");
      }
    }
  }

  Setting on(Grid other) {
    return new Setting(model, options, dynamics, base, steady, rivals, other, planner, alpha0);
  }

  /** In the order by which the option numbers them. */
  List<SteadyState> steadyStates() {
    return new CanonicalSystem(dynamics, base).steadyStates();
  }

  /** The states and controls of a steady state, by name. */
  Map<String, Double> valuesAt(SteadyState rest) {
    Map<String, Double> values = new LinkedHashMap<>();
    IntStream.range(0, dynamics.states + dynamics.controls)
        .forEach(i -> values.put(dynamics.names.get(i), rest.moment()[i]));
    return values;
  }

  /** The forecasts that are taken as given. */
  List<Statement.Forecast> forecasts() {
    return planner ? List.of() : model.forecasts();
  }

  /** Where to search for a quantity that goes from one value to another, within its own range. */
  double[] box(double[] range, double first, double last) {
    double size = Math.max(Math.abs(first - last), Math.max(Math.abs(first), Math.abs(last)));
    double room = (steady.isPresent() ? ROOM : ROOM_WITHOUT_STEADY_STATE) * (size > 0 ? size : 1);
    return new double[] {
      Double.isFinite(range[0]) ? range[0] : Math.min(first, last) - room,
      Double.isFinite(range[1]) ? range[1] : Math.max(first, last) + room
    };
  }

  /** The steady state, or the start where there is none. */
  double[] destination() {
    return steady.map(SteadyState::moment).orElseGet(dynamics::start);
  }

  /** For each date, the share of the way from the start that a first guess has left to go. */
  double[] remaining() {
    double root =
        steady.map(SteadyState::root).filter(Double::isFinite).orElse(-5 / grid.horizon());
    return DoubleStream.of(grid.dates()).map(date -> StrictMath.exp(root * date)).toArray();
  }
}
