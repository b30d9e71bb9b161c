package dev.turnpike.model.instance;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Role;
import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Formulator;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.staged.StagedProblem;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The values of {@code marginal(q)}: gradients in a copy of the model that adds a decision to each
 * q.
 */
public final class Marginals {
  /** Starts the name of the decision that is added to a definition. */
  public static final String BUMP = Template.HIDDEN + "bump ";

  private final Formulation model;
  private final Optional<Formulation> bumped;

  Marginals(
      String file, List<Statement> statements, Map<String, Double> settings, Formulation model) {
    this.model = model;
    bumped =
        model.marginals().isEmpty()
            ? Optional.empty()
            : Optional.of(
                Formulator.formulate(file, bump(statements, model.marginals()), settings));

    if (bumped.isPresent() && bumped.get().events().size() != model.events().size()) {
      throw new InputException(
          file,
          "marginal(...) is taken of a quantity that moves an event which no decision moves",
          "Take it of another quantity.");
    }
  }

  boolean areWanted() {
    return bumped.isPresent();
  }

  /** The added decisions come last, so the others keep their places in a point. */
  public static List<Statement> bump(List<Statement> statements, Map<String, Node> wanted) {
    List<Statement> lines = new ArrayList<>();
    List<Statement> bumps = new ArrayList<>();
    for (Statement statement : statements) {
      if (statement instanceof Statement.Definition definition
          && wanted.containsKey(definition.name().text())) {
        Template text = new Template(definition.name().span());
        Expr.Name bump = text.name(BUMP + definition.name().text());
        Role role =
            requireNonNull(wanted.get(definition.name().text())).varies()
                ? Role.CONTROL
                : Role.VARIABLE;
        lines.add(
            new Statement.Definition(
                definition.name(), text.of("{0} + {1}", definition.value(), bump), false, ""));
        bumps.add(
            new Statement.Choice(
                role, bump, text.range(text.number(-1), text.number(1)), null, ""));
      } else if (!(statement instanceof Statement.Definition definition && definition.report())) {
        lines.add(statement);
      }
    }
    lines.addAll(bumps);
    return lines;
  }

  /**
   * In each state of the world, as if it were certain, the values of each marginal's node in the
   * model's own sign. {@code held} has the periods in which the events fire at the point.
   */
  List<Map<Node, Binding>> at(Scenarios scenarios, double[] point, int[] held) {
    Formulation copy = bumped.orElseThrow();
    Scenarios extended = scenarios.extendedTo(copy.layout().box());
    double[] slopes =
        new StagedProblem(copy, Kinks.of(copy, extended.parameters()), extended, new int[0])
            .sensitivity(
                Arrays.copyOf(point, extended.box().dimension()), held, i -> i >= point.length)
            .slopes();
    return IntStream.range(0, extended.count())
        .mapToObj(w -> values(extended.pointIn(w, slopes), extended.probabilities()[w]))
        .toList();
  }

  private Map<Node, Binding> values(double[] slopes, double probability) {
    Formulation copy = bumped.orElseThrow();
    Map<Node, Binding> values = new HashMap<>();
    model
        .marginals()
        .forEach(
            (name, node) -> {
              int[] slots = requireNonNull(copy.inputs().get(copy.node(BUMP + name))).slots();
              double[] path =
                  IntStream.of(slots)
                      .mapToDouble(
                          slot ->
                              (model.maximizes() ? 0 - slopes[slot] : slopes[slot]) / probability)
                      .toArray();
              values.put(
                  node,
                  new Binding(IntStream.of(slots).map(slot -> Binding.FIXED).toArray(), path));
            });
    return values;
  }
}
