package dev.turnpike.model.tree;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.FinalDomains;
import dev.turnpike.model.compile.Layout;
import dev.turnpike.model.findings.Branches;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.instance.Trace;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A model with hazards. Its paths are those of the trunk, where no event has fired. Each control is
 * one decision for the trunk, and one such as {@code mu[collapsed=2135]} for each branch, from the
 * latest of its dates on.
 */
public final class TreeInstance implements Instance {
  public static final Option BRANCHES =
      new Option(
          "branches", "none", "all, or the dates of the events whose histories the result shows");

  /** The numbers in all the histories that a result shows. */
  private static final long MOST_SHOWN = 5_000_000;

  private final TreeModel model;
  private final Histories tree;
  private final TreeProblem problem;
  private final Optional<TreeMarginals> marginals;
  private final double[] dates;

  /** The last node of each history that the result shows. */
  private final int[] shown;

  public TreeInstance(
      String file, List<Statement> written, Map<String, Double> settings, Options options) {
    List<String> events =
        Statement.all(written, Statement.Hazard.class).stream()
            .map(hazard -> hazard.name().text())
            .toList();
    events.stream()
        .filter(settings::containsKey)
        .findFirst()
        .ifPresent(
            event -> {
              throw new InputException(
                  "set." + event,
                  "'" + event + "' is an event, and cannot be set",
                  "Set a parameter of its probability.");
            });
    model =
        new TreeModel(
            file, FinalDomains.added(TreeModel.rewrite(written), options), events, settings);
    tree = model.tree;
    problem = new TreeProblem(model);
    marginals =
        model.formulation.marginals().isEmpty()
            ? Optional.empty()
            : Optional.of(new TreeMarginals(file, model, settings));
    double[] years = new Trace(model.formulation, problem.pathBox().guess(), Map.of()).dates();
    dates =
        DoubleStream.of(years).distinct().count() == tree.periods
            ? years
            : IntStream.range(0, tree.periods).asDoubleStream().toArray();
    shown = shown(options.given().getOrDefault(BRANCHES.name(), BRANCHES.fallback()).strip());
  }

  private IntStream leaves() {
    return IntStream.range(tree.first[tree.periods - 1], tree.count());
  }

  private int[] datesOf(int leaf) {
    return tree.dates(tree.periods - 1, leaf);
  }

  private int[] shown(String option) {
    String place = Options.place(BRANCHES);
    BitSet wanted = new BitSet();
    wanted.set(0, option.equals("all") ? tree.periods : 1);
    for (String text :
        option.matches("all|none")
            ? new String[0]
            : option.replaceAll("[\\[\\]]", "").strip().split("[,\\s]+", -1)) {
      double date = Numbers.parse(place, text);
      wanted.set(
          IntStream.range(1, tree.periods)
              .filter(t -> Numbers.rounded(dates[t], 9).equals(Numbers.rounded(date, 9)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          place,
                          "no event can first have fired at " + text,
                          "Give 'all', or dates of periods after the first, such as "
                              + Numbers.rounded(dates[tree.periods - 1], 9)
                              + ".")));
    }
    int[] leaves =
        leaves()
            .skip(1)
            .filter(leaf -> IntStream.of(datesOf(leaf)).allMatch(wanted::get))
            .toArray();
    if ((long) leaves.length * tree.periods * model.formulation.named().size() > MOST_SHOWN) {
      throw new InputException(
          place,
          "the paths of " + Numbers.count(leaves.length) + " branches are too many for a result",
          "List a few dates.");
    }
    return leaves;
  }

  /** As in "collapsed=2135"; empty for the trunk. */
  private String label(int[] periods) {
    return IntStream.range(0, tree.events)
        .filter(e -> periods[e] > 0)
        .mapToObj(e -> model.events.get(e) + "=" + Numbers.rounded(dates[periods[e]], 9))
        .collect(Collectors.joining(","));
  }

  /**
   * A control's values at the nodes of one branch, which are those of its history from the latest
   * date on.
   */
  private record Stretch(String name, int control, int firstPeriod, int[] places) {}

  private List<Stretch> stretches() {
    List<Stretch> stretches = new ArrayList<>();
    int m = model.controls.size();
    leaves()
        .mapToObj(this::datesOf)
        .forEachOrdered(
            periods -> {
              int from = IntStream.of(periods).max().orElse(0);
              for (int c = 0; c < m; c++) {
                int control = c;
                stretches.add(
                    new Stretch(
                        model.controls.get(c).name()
                            + (from == 0 ? "" : "[" + label(periods) + "]"),
                        c,
                        from,
                        IntStream.range(from, tree.periods)
                            .map(t -> tree.at(t, periods) * m + control)
                            .toArray()));
              }
            });
    return stretches;
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    List<Stretch> stretches = stretches();
    List<Decision> all = stretches.stream().map(this::decision).toList();
    Layout.requireKnown(decisions.keySet(), all);
    TreeState state = new TreeState(model);
    for (int k = 0; k < all.size(); k++) {
      Stretch stretch = stretches.get(k);
      Decision whole = model.controls.get(stretch.control());
      double[] values =
          decisions.containsKey(stretch.name())
              ? Layout.fitted(all.get(k), Layout.valuesOf(all.get(k), decisions))
              : Arrays.copyOfRange(
                  Layout.fitted(whole, Layout.valuesOf(whole, decisions)),
                  stretch.firstPeriod(),
                  tree.periods);
      for (int t = 0; t < values.length; t++) {
        state.controls[stretch.places()[t]] = values[t];
      }
    }
    return describe(state.pack());
  }

  private Decision decision(Stretch stretch) {
    Decision whole = model.controls.get(stretch.control());
    UnaryOperator<double[]> late =
        path -> Arrays.copyOfRange(path, stretch.firstPeriod(), path.length);
    return new Decision(
        stretch.name(),
        Role.CONTROL,
        whole.description(),
        late.apply(whole.lower()),
        late.apply(whole.upper()));
  }

  @Override
  public Evaluation describe(double[] point) {
    if (point.length == 0) {
      return new Evaluation(Double.NaN, Double.NaN, List.of(), "no sweep was completed");
    }
    TreeState state = new TreeState(model, point);
    Rollout path = problem.rollout(state.controls);
    double objective = signed(path.values[0]);
    List<Quantity> quantities = new ArrayList<>();
    for (Quantity each : quantities(trace(new int[tree.events], path, marginalsAt(state, path)))) {
      boolean isObjective =
          objectiveName().filter(name -> name.objectiveName().equals(each.name())).isPresent();
      quantities.add(
          isObjective
              ? new Quantity(
                  each.name(), each.role(), each.description(), false, new double[] {objective})
              : each);
    }
    stretches().stream()
        .filter(stretch -> stretch.firstPeriod() > 0)
        .forEachOrdered(
            stretch ->
                quantities.add(
                    new Quantity(
                        stretch.name(),
                        Role.CONTROL,
                        "",
                        true,
                        IntStream.of(stretch.places())
                            .mapToDouble(at -> state.controls[at])
                            .toArray())));
    if (!Double.isFinite(objective)) {
      return new Evaluation(Double.NaN, Double.NaN, quantities, failure(path));
    }
    Rollout.Breach breach = path.worstBreach(problem.excesses.lanes());
    String trouble =
        breach.judged() <= Score.TOLERANCE
            ? ""
            : "the condition "
                + model.formulation.constraints().get(breach.constraint()).text()
                + " is missed by "
                + Numbers.rounded(breach.excess(), 3)
                + where(breach.node())
                + (path.reach()[breach.node()] == 0
                    ? ", a branch that has no chance, and so cannot steer earlier controls"
                    : "");
    return new Evaluation(objective, breach.excess(), quantities, trouble);
  }

  private String where(int node) {
    int t = tree.period(node);
    return " at "
        + Numbers.rounded(dates[t], 9)
        + (tree.fired[node] == 0
            ? ", while no event has fired"
            : ", with " + label(tree.dates(t, node)));
  }

  private String failure(Rollout path) {
    int node =
        IntStream.range(0, tree.count())
            .filter(each -> Double.isNaN(path.costs[each]))
            .findFirst()
            .orElse(0);
    for (int e = 0; e < tree.events; e++) {
      double p = path.probabilities[node * tree.events + e];
      if ((tree.fired[node] >> e & 1) == 0 && !(p >= 0 && p <= 1)) {
        return "the probability of "
            + model.events.get(e)
            + " is "
            + Numbers.rounded(p, 6)
            + where(node)
            + ", and must be from 0 to 1";
      }
    }
    int[] periods = tree.dates(tree.period(node), node);
    return trace(periods, path, Map.of()).failure()
        + (tree.fired[node] == 0 ? "" : ", with " + label(periods));
  }

  private Map<Node, double[]> marginalsAt(TreeState state, Rollout path) {
    return marginals
        .filter(wanted -> Double.isFinite(path.values[0]))
        .map(wanted -> wanted.at(state))
        .orElse(Map.of());
  }

  /** Along the history in which the events have these periods. */
  private Trace trace(int[] periods, Rollout path, Map<Node, double[]> marginalsByNode) {
    int[] nodes = IntStream.range(0, tree.periods).map(t -> tree.at(t, periods)).toArray();
    int m = model.controls.size();
    Map<String, double[]> history = new HashMap<>();
    IntStream.range(0, m)
        .forEach(
            c ->
                history.put(
                    model.controls.get(c).name(),
                    IntStream.of(nodes)
                        .mapToDouble(node -> path.controls[node * m + c])
                        .toArray()));
    IntStream.range(0, tree.events)
        .forEach(
            e ->
                history.put(
                    model.events.get(e),
                    IntStream.of(nodes).mapToDouble(node -> tree.fired[node] >> e & 1).toArray()));
    Map<Node, Binding> along = new HashMap<>();
    marginalsByNode.forEach(
        (marginal, values) -> {
          int[] own = marginal.varies() ? nodes : new int[1];
          along.put(
              marginal,
              new Binding(
                  IntStream.of(own).map(node -> Binding.FIXED).toArray(),
                  IntStream.of(own).mapToDouble(node -> values[node]).toArray()));
        });
    return new Trace(model.formulation, model.formulation.layout().point(history), along);
  }

  private List<Quantity> quantities(Trace trace) {
    return trace.quantities().stream()
        .map(
            each ->
                model.events.contains(each.name())
                    ? new Quantity(each.name(), Role.EVENT, each.description(), true, each.values())
                    : each)
        .toList();
  }

  @Override
  public List<Finding> findings(double[] point) {
    TreeState state = new TreeState(model, point);
    Rollout path = problem.rollout(state.controls);
    double[] reach = path.reach();
    Map<String, Hazards.Risk> risks = new LinkedHashMap<>();
    IntStream.range(0, tree.events)
        .forEach(e -> risks.put(model.events.get(e), risk(e, path, reach)));
    if (shown.length == 0) {
      return List.of(new Hazards(risks));
    }
    Map<Node, double[]> byNode = marginalsAt(state, path);
    return List.of(
        new Hazards(risks),
        new Branches(
            IntStream.of(shown)
                .mapToObj(leaf -> history(leaf, reach[leaf], path, byNode))
                .toList()));
  }

  private Hazards.Risk risk(int event, Rollout path, double[] reach) {
    double[] cumulative = new double[tree.periods];
    for (int node = 0; node < reach.length; node++) {
      cumulative[tree.period(node)] += (tree.fired[node] >> event & 1) * reach[node];
    }
    // The last period's is not used, so the rollout lacks it.
    Node probability = model.formulation.node(TreeModel.probabilityOf(model.events.get(event)));
    return new Hazards.Risk(
        trace(new int[tree.events], path, Map.of()).path(probability), cumulative);
  }

  private Branches.History history(
      int leaf, double probability, Rollout path, Map<Node, double[]> marginalsByNode) {
    int[] periods = datesOf(leaf);
    Map<String, Double> events = new LinkedHashMap<>();
    IntStream.range(0, tree.events)
        .forEach(
            e -> events.put(model.events.get(e), periods[e] == 0 ? Double.NaN : dates[periods[e]]));
    Map<String, double[]> paths = new LinkedHashMap<>();
    quantities(trace(periods, path, marginalsByNode)).stream()
        .filter(Quantity::perPeriod)
        .forEach(each -> paths.put(each.name(), each.values()));
    return new Branches.History(events, probability, Optional.of(paths));
  }

  /** The number of nodes. */
  public int size() {
    return tree.count();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public boolean maximizes() {
    return model.formulation.maximizes();
  }

  @Override
  public Optional<ObjectiveName> objectiveName() {
    return DiscreteInstance.objectiveName(model.statements, model.formulation);
  }

  @Override
  public int periods() {
    return tree.periods;
  }

  @Override
  public List<Quantity> parameters() {
    return model.formulation.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return model.controls;
  }

  @Override
  public List<String> coordinateNames() {
    return List.of();
  }

  @Override
  public List<Option> options() {
    return List.of(BRANCHES, FinalDomains.OPTION);
  }

  @Override
  public boolean hasFinalDomains() {
    return FinalDomains.areAmong(model.statements);
  }

  @Override
  public List<String> warnings() {
    return model.formulation.allWarnings();
  }

  @Override
  public long memory() {
    return problem.memory();
  }
}
