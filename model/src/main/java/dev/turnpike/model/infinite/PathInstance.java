package dev.turnpike.model.infinite;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Layout;
import dev.turnpike.model.compile.OpenBounds;
import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.PathOptions;
import dev.turnpike.model.continuous.Rewrites;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.instance.CompiledProblem;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A continuous model on a time grid. Its points are the states to aim for, not the controls. */
public final class PathInstance implements Instance {
  /** A control found as a root is on a bound within this share of its size. */
  private static final double ON_BOUND = 1e-9;

  /** The relative difference up to which two dates count as equal. */
  private static final double DATE_ROUNDING = 1e-12;

  /** A tracked value errs by the square of the intervals, so this many tell steady states apart. */
  private static final int MOST_RANKING_INTERVALS = 160;

  private final Setting setting;
  private final DiscreteInstance searched;

  private PathInstance(Setting setting) {
    this.setting = setting;
    searched =
        new DiscreteInstance(
            setting.model().file(),
            Transcription.rewrite(setting, true),
            setting.model().settings(),
            Options.NONE,
            formulation -> {
              PathCoordinates coordinates = new PathCoordinates(setting, formulation);
              return CompiledProblem.of(formulation, coordinates, coordinates.forecastError());
            });
  }

  public static PathInstance of(ContinuousModel model, Options options) {
    Setting setting = Setting.of(model, options);
    PathInstance instance = new PathInstance(setting);
    SteadyLines.check(setting);
    setting.options().flag(PathOptions.CONCAVE);
    return instance;
  }

  /** The version whose decisions are the controls themselves. */
  private DiscreteInstance unaimed() {
    return DiscreteInstance.of(
        setting.model().file(), Transcription.rewrite(setting, false), setting.model().settings());
  }

  /** Whether its solution is an equilibrium, in which the chooser takes forecasts as given. */
  public boolean seeksEquilibrium() {
    return !setting.forecasts().isEmpty();
  }

  /** For each forecast that is taken as given, the quantity that it forecasts. */
  public Map<String, String> forecasts() {
    return setting.forecasts().stream()
        .collect(
            Collectors.toMap(
                each -> each.name().text(),
                each -> each.of().text(),
                (a, b) -> a,
                LinkedHashMap::new));
  }

  /** Whether its intervals are still to be chosen, by the {@link #planner}. */
  public boolean needsPlannersGrid() {
    return seeksEquilibrium() && setting.grid().isFree() && !agentChoosesIntervals();
  }

  boolean agentChoosesIntervals() {
    return setting.options().choice(PathOptions.CHOOSER, "planner", "agent").equals("agent")
        && seeksEquilibrium()
        && setting.grid().isFree();
  }

  /** The planner's problem on the same grid. */
  public PathInstance planner() {
    Map<String, String> options = new HashMap<>(setting.options().given());
    options.put(PathOptions.SOLUTION.name(), "planner");
    options.put(PathOptions.GRID.name(), "uniform");
    options.remove(PathOptions.CHOOSER.name());
    return new PathInstance(Setting.of(setting.model(), new Options(options)).on(setting.grid()));
  }

  /** Whether the model or the job chooses the grid by an option. */
  public boolean isGridChosen() {
    return PathOptions.OF_GRID.stream().anyMatch(setting.options()::has);
  }

  public boolean isSteadyStateChosen() {
    return setting.options().has(PathOptions.STEADY_STATE);
  }

  /** The states and controls of each steady state that a path can approach, from the lowest. */
  public List<Map<String, Double>> steadyStates() {
    return setting.steadyStates().stream().map(setting::valuesAt).toList();
  }

  /** The problem of approaching one of those, by its place from 0, on a grid that suits it. */
  public PathInstance towards(int steadyState) {
    Map<String, String> options = new HashMap<>(setting.options().given());
    options.put(PathOptions.STEADY_STATE.name(), Integer.toString(steadyState + 1));
    if (!isGridChosen()) {
      options.put(PathOptions.GRID.name(), PathOptions.MIXED);
    }
    options.put(
        PathOptions.INTERVALS.name(),
        Integer.toString(Math.min(setting.grid().count(), MOST_RANKING_INTERVALS)));
    return new PathInstance(Setting.of(setting.model(), new Options(options)));
  }

  /** The same model with intervals of these lengths. */
  public PathInstance on(double[] intervals) {
    return new PathInstance(setting.on(setting.grid().fixedAt(intervals)));
  }

  /** The path at a point, with what a report needs to judge it. */
  public SolvedPath path(double[] point) {
    return new SolvedPath(this, setting, searched.describe(point), point);
  }

  /** The point that follows a path of the same model whose grid is this one or a coarser one. */
  public double[] following(Evaluation path) {
    Map<String, double[]> values = new HashMap<>();
    double[] dates = setting.grid().dates();
    for (Decision decision : searched.decisions()) {
      String name = Rewrites.behind(decision.name());
      boolean isState = setting.model().declaration(name) instanceof Statement.State;
      int lead = isState ? 1 : 0;
      double[] row = new double[decision.size()];
      Arrays.setAll(
          row,
          n ->
              Math.max(
                  decision.lower()[n],
                  Math.min(
                      decision.upper()[n],
                      valueAt(path, name, isState, dates[Math.min(n + lead, dates.length - 1)]))));
      values.put(decision.name(), row);
    }
    return searched.formulation().layout().point(values);
  }

  /** A state is interpolated linearly, and anything else is constant within an interval. */
  private static double valueAt(Evaluation path, String name, boolean isState, double date) {
    double[] dates = path.quantity("year").values();
    double[] values = path.quantity(name).values();
    int found = Arrays.binarySearch(dates, date * (1 + DATE_ROUNDING));
    int n = Math.min(values.length - 1, found < 0 ? -found - 2 : found);
    return isState && n + 1 < values.length
        ? values[n] + (values[n + 1] - values[n]) * (date - dates[n]) / (dates[n + 1] - dates[n])
        : values[n];
  }

  /** The states whose aims sit on a bound that the model did not give. */
  List<String> statesAtSearchEdge(double[] point) {
    Map<String, Object> values = searched.formulation().layout().values(point);
    double[] start = setting.dynamics().start();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < setting.dynamics().states; i++) {
      double[] domain = setting.dynamics().range(i, start);
      double[] box = setting.box(domain, start[i], setting.destination()[i]);
      Expr.Name state = setting.model().states().get(i).name();
      if (values.get(Rewrites.input(state)) instanceof double[] aims
          && DoubleStream.of(aims)
              .limit(aims.length - 1)
              .anyMatch(
                  aim ->
                      (aim == box[0] && aim != domain[0]) || (aim == box[1] && aim != domain[1]))) {
        names.add(state.text());
      }
    }
    return names;
  }

  @Override
  public Problem problem() {
    return searched.problem();
  }

  @Override
  public boolean maximizes() {
    return searched.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return searched.objectiveName();
  }

  @Override
  public int periods() {
    return searched.periods();
  }

  @Override
  public List<Quantity> parameters() {
    return searched.parameters();
  }

  @Override
  public List<Decision> decisions() {
    double[] start = setting.dynamics().start();
    return unaimed().decisions().stream()
        .map(
            decision ->
                controlBehind(decision.name())
                    .map(
                        control -> {
                          double[] upper = decision.upper().clone();
                          upper[upper.length - 1] =
                              setting.dynamics().range(control.range(), start)[1];
                          return new Decision(
                              control.name().text(),
                              Role.CONTROL,
                              control.description(),
                              decision.lower(),
                              upper);
                        })
                    .orElse(decision))
        .toList();
  }

  @Override
  public Evaluation describe(double[] point) {
    return presented(searched.describe(point));
  }

  /** A control that the tail determines has that value there, whatever is given. */
  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    DiscreteInstance unaimed = unaimed();
    List<Decision> shown = decisions();
    Layout.requireKnown(decisions.keySet(), shown);
    Map<String, double[]> inputs = new HashMap<>();
    for (int i = 0; i < shown.size(); i++) {
      Decision input = unaimed.decisions().get(i);
      double[] given = Layout.valuesOf(shown.get(i), decisions).clone();
      if (!input.name().equals(shown.get(i).name())) {
        if (given.length >= periods() - 1 && given.length <= periods() && given.length > 1) {
          given = Arrays.copyOf(given, periods());
          given[given.length - 1] = input.lower()[given.length - 1];
        }
        given = Layout.fitted(shown.get(i), given);
        given[given.length - 1] = input.lower()[given.length - 1];
      }
      inputs.put(input.name(), given);
    }
    return presented(unaimed.evaluate(inputs));
  }

  private Optional<Statement.Choice> controlBehind(String input) {
    return setting.model().controls().stream()
        .filter(control -> Rewrites.input(control.name()).equals(input))
        .findFirst();
  }

  private Evaluation presented(Evaluation evaluation) {
    return Rewrites.presented(
        evaluation,
        name ->
            setting.model().isControl(name)
                || (name.equals(ContinuousModel.INTERVAL) && setting.grid().isFree()));
  }

  /** The controls that steer states are not coordinates, so the path itself is looked at. */
  @Override
  public List<Finding> findings(double[] point) {
    Evaluation path = describe(point);
    return AtBounds.ifAny(
        decisions().stream()
            .filter(
                decision ->
                    decision.role() != Role.INTEGER
                        && setting.model().declaration(decision.name()) != null)
            .filter(decision -> touchesBound(decision, path.quantity(decision.name()).values()))
            .map(Decision::name)
            .toList());
  }

  @Override
  public boolean isOpen() {
    return searched.isOpen()
        || searched.formulation().named().stream()
            .anyMatch(named -> named.name().startsWith(OpenBounds.AT_EDGE));
  }

  @Override
  public Map<String, Double> beyondBox(double[] point) {
    Map<String, Double> shares = new LinkedHashMap<>(searched.beyondBox(point));
    for (Quantity each : searched.describe(point).quantities()) {
      if (each.name().startsWith(OpenBounds.AT_EDGE)
          && DoubleStream.of(each.values()).anyMatch(value -> value == 1)) {
        shares.put(each.name().substring(OpenBounds.AT_EDGE.length()), 1.0);
      }
    }
    return shares;
  }

  private static boolean touchesBound(Decision decision, double[] values) {
    return IntStream.range(0, Math.min(decision.size(), values.length))
        .anyMatch(
            n -> {
              double lower = decision.lower()[n];
              double upper = decision.upper()[n];
              return lower < upper
                  && Math.min(values[n] - lower, upper - values[n])
                      <= ON_BOUND * Math.min(upper - lower, 1 + Math.abs(values[n]));
            });
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(searched.warnings());
    if (setting.alpha0()) {
      warnings.add(
          "Reproduction mode: the alpha0 normalization rewards the length of the first interval, not accuracy. Compare grids by the consistent or the tracked value.");
    }
    if (agentChoosesIntervals()) {
      warnings.add(
          "Reproduction mode: an agent who picks the intervals also moves the externality in time, so this value may exceed that of the true equilibrium.");
    }
    if (setting.grid().kind().equals(Grid.OPTIMIZED)
        && !setting.options().flag(PathOptions.CONCAVE)) {
      warnings.add(
          "An optimized grid can exploit discretization error unless the value function is concave. If it is, declare so with the option concave=true.");
    }
    return warnings;
  }

  @Override
  public long memory() {
    return 4 * searched.memory();
  }

  @Override
  public List<String> coordinateNames() {
    return searched.coordinateNames().stream().map(Rewrites::behind).toList();
  }

  @Override
  public List<Option> options() {
    return PathOptions.ALL;
  }
}
