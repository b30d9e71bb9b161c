package dev.turnpike.model.instance;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.findings.WorldStates;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.worlds.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One policy for several states of the world. Its paths are expectations. With learning, control u
 * is one decision for each state, {@code u[1]}, {@code u[2]} and so on, all alike before that date.
 */
public final class WorldsInstance implements Instance {

  private static final Comparator<Evaluation> WORST_LAST =
      Comparator.comparing((Evaluation state) -> !state.feasible())
          .thenComparingDouble(Evaluation::violation);

  private final DiscreteInstance single;
  private final List<World> worlds;
  private final Set<String> uncertain;
  private final boolean learns;
  private final WorldsProblem problem;

  /**
   * The states at the last point described, cached because both the expectations and the findings
   * need them.
   */
  private record Described(double[] point, List<Evaluation> states) {}

  private volatile @Nullable Described latest;

  public WorldsInstance(
      String file,
      List<Statement> statements,
      Map<String, Double> settings,
      Uncertainty uncertainty) {
    worlds = World.all(uncertainty);
    uncertain = worlds.get(0).values().keySet();
    single =
        DiscreteInstance.of(
            file, UncertainParameters.asInputs(statements, worlds, settings), settings);
    Formulation model = single.formulation();
    if (model.program().isPresent()) {
      throw new InputException(
          "uncertain",
          "an external program is not given the model's parameters",
          "Take the expectation inside the program.");
    }
    Box box = model.layout().box();
    double[][] templates = new double[worlds.size()][box.dimension()];
    BitSet parameters = new BitSet();
    for (String name : uncertain) {
      int slot = requireNonNull(model.inputs().get(model.node(name))).slot(0);
      parameters.set(slot);
      IntStream.range(0, worlds.size())
          .forEach(w -> templates[w][slot] = requireNonNull(worlds.get(w).values().get(name)));
    }
    BitSet learnt =
        uncertainty.learning().isPresent()
            ? learnt(uncertainty.learning().getAsDouble())
            : new BitSet();
    learns = !learnt.isEmpty();
    if ((long) learnt.cardinality() * worlds.size() > Limits.DECISIONS
        || single.memory() * worlds.size() > 100 * Limits.PATH_VALUES) {
      throw new InputException(
          "uncertain",
          worlds.size() + " states of this model exceed the limits on decisions or paths",
          "Use fewer states, or a later learning date.");
    }
    problem =
        new WorldsProblem(
            model,
            single.compiled(),
            Scenarios.of(
                box,
                worlds.stream().mapToDouble(World::weight).toArray(),
                templates,
                parameters,
                learnt));
  }

  /** The coordinates of the controls from a date on. */
  private BitSet learnt(double date) {
    Formulation model = single.formulation();
    double[] dates = new Trace(model, model.layout().box().guess(), Map.of()).dates();
    if (dates.length == 0 || !(date <= dates[dates.length - 1] && date >= dates[0])) {
      throw new InputException(
          "uncertain.learning",
          "learning at " + Numbers.exact(date) + " is outside the model's dates",
          dates.length == 0
              ? "Learning needs a model with periods."
              : "Give a year from "
                  + Numbers.exact(dates[0])
                  + " to "
                  + Numbers.exact(dates[dates.length - 1])
                  + ".");
    }
    BitSet learnt = new BitSet();
    for (Decision decision : single.decisions()) {
      int[] slots = requireNonNull(model.inputs().get(model.node(decision.name()))).slots();
      IntStream.range(0, slots.length)
          .filter(
              t -> decision.role() == Role.CONTROL && dates[t] >= date && slots[t] != Binding.FIXED)
          .forEach(t -> learnt.set(slots[t]));
    }
    return learnt;
  }

  public List<World> worlds() {
    return worlds;
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public boolean maximizes() {
    return single.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return single.objectiveName();
  }

  @Override
  public int periods() {
    return single.periods();
  }

  @Override
  public List<Quantity> parameters() {
    return single.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return single.decisions().stream()
        .filter(decision -> !uncertain.contains(decision.name()))
        .toList();
  }

  /** A control given under its plain name serves all states. */
  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    List<double[]> points = new ArrayList<>();
    Set<String> plain = decisions().stream().map(Decision::name).collect(Collectors.toSet());
    for (int w = 0; w < worlds.size(); w++) {
      Map<String, double[]> own = new HashMap<>(decisions);
      own.keySet()
          .removeIf(
              name ->
                  learns
                      && !plain.contains(name)
                      && plain.contains(name.replaceFirst("\\[\\d+]$", "")));
      for (Decision decision : decisions()) {
        Optional.ofNullable(decisions.get(inState(decision.name(), w)))
            .ifPresent(values -> own.put(decision.name(), values));
      }
      worlds.get(w).values().forEach((name, value) -> own.put(name, new double[] {value}));
      points.add(single.formulation().layout().point(own));
    }
    return describe(
        problem
            .join(points)
            .orElseThrow(
                () ->
                    new InputException(
                        "decisions",
                        "the controls differ between states before the learning date",
                        "Make them the same until then.")));
  }

  @Override
  public Evaluation describe(double[] point) {
    Score score = problem.evaluator().score(point);
    List<Evaluation> states = states(point);
    List<Quantity> quantities = new ArrayList<>();
    for (int q = 0; q < states.get(0).quantities().size(); q++) {
      quantities.addAll(combined(across(states, q)));
    }
    int worst =
        IntStream.range(0, states.size())
            .reduce((a, b) -> WORST_LAST.compare(states.get(b), states.get(a)) > 0 ? b : a)
            .orElseThrow();
    String trouble =
        score.feasible() ? "" : "in state " + (worst + 1) + " " + states.get(worst).trouble();
    return new Evaluation(
        signed(score.cost()),
        score.failed()
            ? Double.NaN
            : states.stream().mapToDouble(Evaluation::violation).max().orElseThrow(),
        quantities,
        trouble);
  }

  private List<Quantity> combined(List<Quantity> each) {
    Quantity first = each.get(0);
    if (first.role() == Role.CONTROL && learns) {
      return IntStream.range(0, each.size())
          .mapToObj(
              w ->
                  new Quantity(
                      inState(first.name(), w),
                      Role.CONTROL,
                      first.description(),
                      true,
                      each.get(w).values()))
          .toList();
    }
    if (first.role().isDecision() || first.role() == Role.TIME) {
      return uncertain.contains(first.name()) ? List.of() : List.of(first);
    }
    double[] mean = new double[first.values().length];
    for (int w = 0; w < each.size(); w++) {
      for (int t = 0; t < mean.length; t++) {
        mean[t] += worlds.get(w).weight() * each.get(w).values()[t];
      }
    }
    boolean event = first.role() == Role.EVENT;
    String description =
        (event ? "probability: " : "expected: ")
            + (first.description().isEmpty() ? first.name() : first.description());
    return List.of(
        new Quantity(
            first.name(),
            event ? Role.REPORT : first.role(),
            description,
            first.perPeriod(),
            mean));
  }

  @Override
  public List<Finding> findings(double[] point) {
    List<Evaluation> states = states(point);
    Map<String, Bands.Band> bands = new LinkedHashMap<>();
    for (int q = 0; q < states.get(0).quantities().size(); q++) {
      List<Quantity> each = across(states, q);
      if (each.get(0).perPeriod()
          && each.stream()
              .anyMatch(other -> !Arrays.equals(other.values(), each.get(0).values()))) {
        bands.put(each.get(0).name(), band(each));
      }
    }
    List<Finding> findings =
        new ArrayList<>(
            AtBounds.ifAny(
                IntStream.range(0, worlds.size())
                    .mapToObj(
                        w ->
                            single
                                .formulation()
                                .layout()
                                .atBounds(problem.scenarios().pointIn(w, point)))
                    .flatMap(List::stream)
                    .filter(name -> !uncertain.contains(name))
                    .distinct()
                    .toList()));
    findings.add(
        new WorldStates(
            IntStream.range(0, states.size())
                .mapToObj(w -> stateOf(worlds.get(w), states.get(w)))
                .toList()));
    findings.add(new Bands(bands));
    return findings;
  }

  private static WorldStates.State stateOf(World world, Evaluation state) {
    Map<String, Double> events = new LinkedHashMap<>();
    Map<String, double[]> paths = new LinkedHashMap<>();
    state.quantities().stream()
        .filter(each -> each.role() == Role.EVENT)
        .forEach(event -> events.put(event.name(), state.dateOf(event.name()).orElse(Double.NaN)));
    state.quantities().stream()
        .filter(Quantity::perPeriod)
        .forEach(each -> paths.put(each.name(), each.values()));
    return new WorldStates.State(
        world.values(), world.weight(), state.objective(), events, Optional.of(paths));
  }

  /** In each period, the least value that has at least each share of the weight at or below it. */
  private Bands.Band band(List<Quantity> each) {
    double[][] quantiles = new double[Bands.SHARES.size()][periods()];
    for (int t = 0; t < periods(); t++) {
      int period = t;
      int next = 0;
      double below = 0;
      for (int w :
          IntStream.range(0, each.size())
              .boxed()
              .sorted(Comparator.comparingDouble(world -> each.get(world).values()[period]))
              .toList()) {
        below += worlds.get(w).weight();
        for (;
            next < Bands.SHARES.size() && below >= Bands.SHARES.get(next) - Bands.ROUNDING;
            next++) {
          quantiles[next][t] = each.get(w).values()[t];
        }
      }
    }
    return Bands.Band.of(quantiles);
  }

  private List<Evaluation> states(double[] point) {
    Described described = latest;
    if (described == null || !Arrays.equals(described.point(), point)) {
      described = new Described(point.clone(), describeEach(point));
      latest = described;
    }
    return described.states();
  }

  private List<Evaluation> describeEach(double[] point) {
    double[][] points =
        IntStream.range(0, worlds.size())
            .mapToObj(w -> problem.scenarios().pointIn(w, point))
            .toArray(double[][]::new);
    double[][] scores = single.compiled().lanes().scores(points);
    List<Map<Node, Binding>> marginals = single.marginals(problem, problem.scenarios(), point);
    return IntStream.range(0, points.length)
        .mapToObj(
            w -> single.describe(points[w], ScoresOutcome.scoreIn(scores[w]), marginals.get(w)))
        .toList();
  }

  private static List<Quantity> across(List<Evaluation> states, int quantity) {
    return states.stream().map(state -> state.quantities().get(quantity)).toList();
  }

  private static String inState(String control, int world) {
    return control + "[" + (world + 1) + "]";
  }

  @Override
  public List<Option> options() {
    return List.of(FinalDomains.OPTION);
  }

  @Override
  public boolean hasFinalDomains() {
    return single.hasFinalDomains();
  }

  @Override
  public List<String> warnings() {
    return single.warnings();
  }

  @Override
  public long memory() {
    return single.memory()
        + 2L * Double.BYTES * worlds.size() * periods() * single.formulation().named().size();
  }

  @Override
  public List<String> coordinateNames() {
    return problem.names(single.coordinateNames());
  }
}
