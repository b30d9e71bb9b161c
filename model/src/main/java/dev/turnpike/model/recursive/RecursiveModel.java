package dev.turnpike.model.recursive;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constants;
import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Dependence;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.period.RiskRules;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with {@code periods inf}, checked and cut into the functions of one period. Their
 * unknowns are the controls, and their further leaves the states, the chains and the shocks.
 */
final class RecursiveModel {
  private static final String KIND = "a model with 'periods inf'";
  private static final String FIRST = Template.HIDDEN + "first ";
  private static final int MOST_STATES = 8;

  final List<Statement> statements;
  final Formulation formulation;
  final Shocks shocks;
  final double discount;

  /** Each state, with its box as its bounds. */
  final List<Decision> states = new ArrayList<>();

  final double[] firstStates;
  final List<Decision> controls;

  /** The bounds of the controls. */
  final double[] lower;

  final double[] upper;

  /** The cost and the excess over each constraint, which no shock enters. */
  final OnePeriod present;

  /** The next states. */
  final OnePeriod motion;

  /** The states that the controls move. */
  final int[] moved;

  private final Graph graph;

  /** The formulation has so many periods, for simulations. */
  RecursiveModel(
      String file,
      List<Statement> written,
      Map<String, Double> settings,
      Constants constants,
      int periods) {
    check(written);
    shocks = new Shocks(written, constants);
    List<Statement.BoxedState> boxed = Statement.all(written, Statement.BoxedState.class);
    firstStates = boxed.stream().mapToDouble(state -> declare(state, constants)).toArray();
    if (boxed.isEmpty()) {
      throw RiskRules.objective(written)
          .error(KIND + " needs a state", "Add one, as in: state k = 1 over [0.5, 2]");
    }
    random()
        .filter(settings::containsKey)
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "set." + name,
                  "'" + name + "' is random, and cannot be set",
                  "Write its numbers as parameters, and set those.");
            });
    statements = written.stream().flatMap(line -> rewritten(line, written, periods)).toList();
    formulation = Formulator.formulate(file, statements, settings);
    graph = formulation.graph();
    controls =
        formulation.layout().decisions().stream()
            .filter(each -> each.role() == Role.CONTROL && random().noneMatch(each.name()::equals))
            .toList();
    lower = controls.stream().mapToDouble(control -> control.lower()[0]).toArray();
    upper = controls.stream().mapToDouble(control -> control.upper()[0]).toArray();
    List<Node> nexts =
        states.stream()
            .map(state -> graph.definition(formulation.node(state.name())).next())
            .toList();
    discount = checkedDiscount(nexts);
    List<Node> unknown = nodes(controls.stream().map(Decision::name));
    present =
        new OnePeriod(
            formulation,
            unknown,
            given(),
            Stream.concat(
                    Stream.of(formulation.costByPeriod().running()), formulation.rows().stream())
                .toList(),
            false);
    motion = new OnePeriod(formulation, unknown, given(), nexts, false);
    moved = IntStream.range(0, nexts.size()).filter(i -> motion.slopesOf(i).length > 0).toArray();
  }

  /** Whether the model has {@code periods inf}. Otherwise, it must have nothing that needs it. */
  static boolean isMeant(List<Statement> statements, Constants constants) {
    boolean endless =
        Statement.all(statements, Statement.Periods.class).stream()
            .map(Statement.Periods::count)
            .anyMatch(
                count ->
                    count.names().stream()
                            .allMatch(
                                name -> name.text().equals("inf") || constants.isConstant(name))
                        && isInfinite(count, constants));
    Statement.all(statements, Statement.Recursive.class).stream()
        .filter(line -> !endless)
        .findFirst()
        .ifPresent(
            line -> {
              throw line.name()
                  .span()
                  .error(
                      "'shock', 'chain' and 'over' are for a model with 'periods inf'",
                      "Write that line. For risk over a finite horizon, use: event ... with probability");
            });
    return endless;
  }

  private static boolean isInfinite(Expr count, Constants constants) {
    try {
      return constants.value(count) == Double.POSITIVE_INFINITY;
    } catch (InputException notPlain) {
      return false;
    }
  }

  private static void check(List<Statement> written) {
    RiskRules.check(written, KIND);
    for (Statement line : written) {
      if (line instanceof Statement.Hazard hazard) {
        throw hazard
            .name()
            .span()
            .error(
                KIND + " cannot have an event",
                "For a constant hazard, use a chain whose last value is never left. Otherwise give a number of periods.");
      }
      if (line instanceof Statement.State state) {
        throw state
            .name()
            .span()
            .error(
                "the state '" + state.name().text() + "' has no box in which to fit the value",
                Template.isDerived(state.name().text())
                    ? "Write the lag as a state of its own, with 'over'."
                    : "Give one that holds its likely values, as in: state k = 1 over [0.5, 2]");
      }
      for (Expr part : line.writtenParts()) {
        if (part instanceof Expr.Call call
            && (call.is("final") || call.is("peak") || call.is("marginal"))) {
          throw call.span()
              .error(
                  KIND + " cannot have '" + call.function().text() + "'",
                  "Remove it, or give a number of periods.");
        }
      }
    }
  }

  /** Returns the state's first value. */
  private double declare(Statement.BoxedState state, Constants constants) {
    double[] low = {constants.value(state.box().lower())};
    double[] high = {constants.value(state.box().upper())};
    double first = constants.value(state.state().initial());
    String box = "[" + Numbers.rounded(low[0], 9) + ", " + Numbers.rounded(high[0], 9) + "]";
    if (!(low[0] < high[0] && Double.isFinite(high[0] - low[0]))) {
      throw state.box().span().error("this box is " + box, "Give finite ends, the lower first.");
    }
    if (!(first >= low[0] && first <= high[0])) {
      throw state
          .state()
          .initial()
          .span()
          .error(
              "'"
                  + state.name().text()
                  + "' starts at "
                  + Numbers.rounded(first, 9)
                  + ", outside its box "
                  + box,
              "Widen the box.");
    }
    states.add(new Decision(state.name().text(), Role.STATE, state.description(), low, high));
    if (states.size() > MOST_STATES) {
      throw state
          .name()
          .span()
          .error(
              "the model has more states than the limit of " + MOST_STATES,
              "Leave some out, or give a number of periods.");
    }
    return first;
  }

  /**
   * What is random becomes a control, and a first value a variable, so that nothing is worked out
   * in advance.
   */
  private static Stream<Statement> rewritten(Statement line, List<Statement> all, int periods) {
    if (line instanceof Statement.Periods endless) {
      return Stream.of(
          new Statement.Periods(
              new Expr.Literal(periods, endless.span()),
              endless.first(),
              endless.step(),
              endless.span()));
    }
    if (!(line instanceof Statement.Recursive declared)) {
      return Stream.of(line);
    }
    Template text = new Template(declared.name().span());
    Statement.Range any = text.range(text.number(0), text.number(1));
    if (!(declared instanceof Statement.BoxedState boxed)) {
      return Stream.of(
          new Statement.Choice(Role.CONTROL, declared.name(), any, null, declared.description()));
    }
    Expr.Name first = text.name(FIRST + boxed.name().text());
    Statement.Range domain = boxed.state().domain();
    Stream<Statement> kept =
        domain == null
            ? Stream.empty()
            : Statement.all(all, Statement.Next.class).stream()
                .filter(next -> next.state().text().equals(boxed.name().text()))
                .map(
                    next ->
                        text.require(
                            "'" + boxed.name().text() + " in " + domain.span().text() + "'",
                            "{0} <= {1} <= {2}",
                            domain.lower(),
                            next.value(),
                            domain.upper()));
    return Stream.concat(
        Stream.of(
            new Statement.State(boxed.name(), first, null, null, boxed.description()),
            new Statement.Choice(Role.VARIABLE, first, any, null, "")),
        kept);
  }

  /** Also refuses time, shocks and sums where they cannot be. */
  private double checkedDiscount(List<Node> nexts) {
    Discounting discounting = new Discounting(graph);
    Node cost = formulation.costByPeriod().running();
    Span objective = RiskRules.objective(statements);
    double factor = discounting.factorOf(cost);
    Dependence dependence = new Dependence(graph);
    boolean hasOtherSums =
        graph.reachable(List.of(cost), graph::sources).stream()
            .anyMatch(node -> node.op() == Op.END);
    if (formulation.costByPeriod().closing() != graph.number(0)
        || hasOtherSums
        || !(factor > 0 && factor < 1)) {
      throw objective.error(
          factor >= 1
              ? "the objective is not discounted: its factor for each period is "
                  + Numbers.rounded(factor, 9)
              : "with 'periods inf' the objective must be one discounted sum, with t nowhere else",
          "Write it as in: sum(beta^t * utility), with beta between 0 and 1. For a trend, divide the states by it.");
    }
    requireNoShock(cost, objective, "the payoff");
    for (Constraint row : formulation.constraints()) {
      Span place = RiskRules.placeOf(row, statements);
      requireNoShock(row.excess(), place, "a constraint");
      if (discounting.isDated(row.excess())
          || !row.excess().varies()
          || !reads(row.excess(), controls.stream().map(Decision::name))) {
        throw place.error(
            "with 'periods inf' a constraint rules out controls, so it must depend on one, and not on t or a sum",
            "To limit a state, write it as in: require next(a) >= 0");
      }
    }
    for (int i = 0; i < nexts.size(); i++) {
      if (discounting.isDated(nexts.get(i))) {
        throw dated(states.get(i).name());
      }
    }
    controls.stream()
        .filter(
            each ->
                Stream.of(each.lower(), each.upper())
                    .anyMatch(end -> DoubleStream.of(end).distinct().count() > 1))
        .findFirst()
        .ifPresent(
            control -> {
              throw dated(control.name());
            });
    for (Formulation.Named named : formulation.named()) {
      boolean summed =
          graph.reachable(List.of(named.node()), Node::operands).stream()
              .anyMatch(
                  node ->
                      node.op() == Op.END
                          && (named.role() == Role.REPORT || !dependence.decided(node)));
      if (summed) {
        throw placeOf(named.name())
            .error(
                "with 'periods inf' only the objective can be a sum over periods",
                "Report the term itself, whose mean path is shown.");
      }
    }
    return factor;
  }

  private InputException dated(String name) {
    return placeOf(name)
        .error(
            "with 'periods inf' every period is alike, so '" + name + "' cannot depend on t",
            "Make what changes a state, or give a number of periods.");
  }

  private Span placeOf(String name) {
    return Stream.concat(
            Statement.all(statements, Statement.Next.class).stream().map(Statement.Next::state),
            Statement.all(statements, Statement.Declaration.class).stream()
                .map(Statement.Declaration::name))
        .filter(each -> each.text().equals(name))
        .findFirst()
        .orElseThrow()
        .span();
  }

  private void requireNoShock(Node term, Span place, String what) {
    if (reads(term, shocks.shockNames.stream())) {
      throw place.error(
          "a shock is drawn after the controls are chosen, so " + what + " cannot depend on it",
          "Use it only in a 'next'. For one that is seen first, write: next seen = e");
    }
  }

  private boolean reads(Node term, Stream<String> names) {
    return !Collections.disjoint(graph.reachable(List.of(term), Node::operands), nodes(names));
  }

  private Stream<String> random() {
    return Stream.concat(shocks.chains.keySet().stream(), shocks.shockNames.stream());
  }

  private List<Node> given() {
    return nodes(Stream.concat(states.stream().map(Decision::name), random()));
  }

  private List<Node> nodes(Stream<String> names) {
    return names.map(formulation::node).toList();
  }

  /** The quantities that a simulation shows. */
  List<Formulation.Named> paths() {
    return formulation.named().stream()
        .filter(
            named ->
                named.node().varies()
                    && !Template.isHidden(named.name())
                    && !shocks.shockNames.contains(named.name()))
        .toList();
  }

  /** Those, with the same leaves as the other functions. */
  OnePeriod pathFunction() {
    return new OnePeriod(
        formulation,
        List.of(),
        Stream.concat(nodes(controls.stream().map(Decision::name)).stream(), given().stream())
            .toList(),
        paths().stream().map(Formulation.Named::node).toList(),
        false);
  }

  /**
   * The controls at these shares of the ranges in which they are sought; at their guesses, without
   * any.
   */
  double[] controlsAt(double... shares) {
    Box box = formulation.layout().box();
    double[] values = lower.clone();
    for (int c = 0; c < values.length; c++) {
      int slot =
          requireNonNull(formulation.inputs().get(formulation.node(controls.get(c).name())))
              .slot(0);
      values[c] =
          slot == Binding.FIXED
              ? lower[c]
              : shares.length == 0 ? box.guess()[slot] : box.at(slot, shares[c]);
    }
    return values;
  }

  /** As in "k = 0.1, z = 1". */
  String describe(double[] state, int combination) {
    List<String> names =
        Stream.concat(states.stream().map(Decision::name), shocks.chains.keySet().stream())
            .toList();
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(state), DoubleStream.of(shocks.combinations[combination]))
            .toArray();
    return IntStream.range(0, values.length)
        .mapToObj(i -> names.get(i) + " = " + Numbers.rounded(values[i], 6))
        .collect(Collectors.joining(", "));
  }
}
