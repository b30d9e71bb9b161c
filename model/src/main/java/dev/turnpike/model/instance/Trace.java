package dev.turnpike.model.instance;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Template;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The named quantities and constraints of a model at one point, and what is wrong there. */
public final class Trace {
  /** A constraint binds if its slack is within this share of its limit. */
  private static final double BINDING = 1e-7;

  private final Formulation model;
  private final Map<Node, double[]> values;

  /** A marginal that is not among those given is not a number. */
  public Trace(Formulation model, double[] point, Map<Node, Binding> marginals) {
    this.model = model;
    List<Node> wanted = new ArrayList<>();
    model.named().forEach(named -> wanted.add(named.node()));
    model
        .constraints()
        .forEach(
            constraint ->
                wanted.addAll(
                    List.of(
                        constraint.lesser(),
                        constraint.greater(),
                        constraint.excess(),
                        constraint.rounding())));
    Map<Node, Binding> inputs = new HashMap<>(model.inputs());
    Binding unknown = new Binding(new int[] {Binding.FIXED}, new double[] {Double.NaN});
    model
        .marginals()
        .values()
        .forEach(node -> inputs.put(node, marginals.getOrDefault(node, unknown)));
    values = new Interpreter(model.graph(), model.periods(), inputs, point).evaluate(wanted);
  }

  public double[] dates() {
    return model.named().stream()
        .filter(named -> named.role() == Role.TIME)
        .map(named -> of(named.node()))
        .findFirst()
        .orElse(new double[0]);
  }

  public List<Quantity> quantities() {
    return model.named().stream()
        .filter(named -> !Template.isDerived(named.name()))
        .map(
            named ->
                new Quantity(
                    named.name(),
                    named.role(),
                    named.description(),
                    named.node().varies(),
                    of(named.node())))
        .toList();
  }

  /** Names the first quantity that the objective or a constraint needs and that is not finite. */
  public String failure() {

    Set<Node> needed =
        new HashSet<>(model.graph().reachable(model.judged(), model.graph()::sources));
    List<Formulation.Named> suspects =
        model.named().stream()
            .filter(
                named -> needed.contains(named.node()) && !named.name().startsWith(Template.HIDDEN))
            .sorted(
                Comparator.comparing((Formulation.Named named) -> !named.node().varies())
                    .thenComparingInt(named -> named.node().id()))
            .toList();
    for (int t = 0; t < model.periods(); t++) {
      for (Formulation.Named named : suspects) {
        boolean due = named.node().varies() || t == model.periods() - 1;
        if (due && !Double.isFinite(at(named.node(), t))) {
          String state = Double.isNaN(at(named.node(), t)) ? " is not a number" : " is infinite";
          return named.name() + state + when(named.node(), t);
        }
      }
    }
    return model
        .program()
        .map(name -> "the program '" + name + "' gave no objective")
        .orElse("the objective or a constraint is not a finite number");
  }

  String worstBreach() {
    String breach = "a constraint of the program is missed";
    double worst = Score.TOLERANCE;
    for (Constraint constraint : model.constraints()) {
      double[] excess = excess(constraint);
      for (int t = 0; t < excess.length; t++) {
        double judged = (excess[t] - at(constraint.rounding(), t)) * constraint.magnifier();
        if (judged > worst) {
          worst = judged;
          double lesser = at(constraint.lesser(), t);
          double greater = at(constraint.greater(), t);
          boolean floor = constraint.lesser().isNumber();
          breach =
              String.format(
                  "the condition %s is missed by %s%s: %s%s against %s",
                  constraint.text(),
                  Numbers.rounded(excess[t], 3),
                  when(constraint.excess(), t),
                  constraint.lesser().varies() && constraint.greater().isNumber()
                      ? "a peak of "
                      : "",
                  Numbers.rounded(floor ? greater : lesser, 6),
                  Numbers.rounded(floor ? lesser : greater, 6));
        }
      }
    }
    return breach;
  }

  /** Whether a constraint holds with equality, or nearly, in some period. */
  boolean binds(Constraint constraint) {
    double[] excess = excess(constraint);
    return IntStream.range(0, excess.length)
        .filter(t -> at(constraint.lesser(), t) != 0 || !isGuarded(constraint))
        .anyMatch(
            t ->
                excess[t] * constraint.magnifier()
                    >= -BINDING * (1 + Math.abs(at(constraint.greater(), t))));
  }

  /** Both sides of one with a {@code when} are 0 in the periods in which it does not apply. */
  private boolean isGuarded(Constraint constraint) {
    return constraint.lesser().op() == Op.IF && constraint.greater().op() == Op.IF;
  }

  /** The largest excess over a constraint, or 0. */
  double violation() {
    return model.constraints().stream()
        .flatMapToDouble(each -> DoubleStream.of(excess(each)))
        .reduce(0, Math::max);
  }

  /** As the constraint is written: a search may be given a tighter one. */
  private double[] excess(Constraint constraint) {
    return IntStream.range(0, of(constraint.excess()).length)
        .mapToDouble(t -> at(constraint.lesser(), t) - at(constraint.greater(), t))
        .toArray();
  }

  private String when(Node node, int period) {
    return model.named().stream()
        .filter(named -> named.role() == Role.TIME && node.varies())
        .map(date -> " at " + date.name() + " " + Numbers.rounded(at(date.node(), period), 6))
        .findFirst()
        .orElse("");
  }

  /** A named node's value in each period. */
  public double[] path(Node node) {
    return IntStream.range(0, model.periods()).mapToDouble(t -> at(node, t)).toArray();
  }

  private double at(Node node, int period) {
    return of(node)[node.varies() ? period : 0];
  }

  private double[] of(Node node) {
    return requireNonNull(values.get(node));
  }
}
