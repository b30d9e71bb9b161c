package dev.turnpike.model.instance;

import dev.turnpike.model.compile.Constraint;
import dev.turnpike.model.compile.Criteria;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.kernel.Lanes;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Criterion;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.problem.Subproblem;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A game, or a model with several objectives. Each subproblem is compiled when first needed. */
final class CompositeProblem implements Problem {
  /** A thread keeps working memory for so many sets of held values. */
  private static final int RECENT = 16;

  private final Formulation model;
  private final CompiledProblem whole;
  private final List<Statement.Criterion> lines;
  private final List<Lazy<WorldsProblem>> parts = new ArrayList<>();

  /** The coordinates that each player owns. None for objectives. */
  private final List<BitSet> owned = new ArrayList<>();

  /** {@code formulator} compiles other statements as it did these. */
  CompositeProblem(
      List<Statement> statements,
      Formulation model,
      CompiledProblem whole,
      Function<List<Statement>, Formulation> formulator) {
    this.model = model;
    this.whole = whole;
    lines = Statement.all(statements, Statement.Criterion.class);
    int size = space().box().dimension();
    if (isGame()) {
      assignOwners(Statement.all(statements, Statement.Choice.class));
      for (int p = 0; p < lines.size(); p++) {
        Statement.Criterion player = lines.get(p);
        BitSet own = owned.get(p);
        parts.add(
            new Lazy<>(() -> response(formulator.apply(Criteria.only(statements, player)), own)));
      }
    } else if (lines.size() == 2 && space().differentiable()) {
      BitSet cap = new BitSet();
      cap.set(size);
      lines.forEach(
          each ->
              parts.add(
                  new Lazy<>(
                      () ->
                          holding(
                              formulator.apply(Criteria.only(statements, each)), new BitSet()))));
      for (int k = 0; k < 2; k++) {
        List<Statement> capped = Criteria.capped(statements, lines.get(k), lines.get(1 - k));
        parts.add(new Lazy<>(() -> holding(formulator.apply(capped), cap)));
      }
    }
  }

  private boolean isGame() {
    return lines.get(0).isPlayer();
  }

  private void assignOwners(List<Statement.Choice> choices) {
    Map<String, BitSet> byDecision = new HashMap<>();
    for (Statement.Criterion player : lines) {
      BitSet own = new BitSet();
      owned.add(own);
      player.decisions().forEach(decision -> byDecision.put(((Expr.Name) decision).text(), own));
    }
    int[] decisionOf = space().box().decision();
    for (int i = 0; i < decisionOf.length; i++) {
      Expr.Name name = choices.get(decisionOf[i]).name();
      BitSet own = byDecision.get(name.text());
      if (own == null) {
        String shown = name.text().substring(name.text().indexOf(' ') + 1);
        throw name.span()
            .error(
                "no player chooses '" + shown + "'",
                "Add it after a player's 'with', or make it a parameter.");
      }
      own.set(i);
    }
  }

  /** A constraint binds the players who can affect it. */
  private static WorldsProblem response(Formulation player, BitSet own) {
    BitSet others = (BitSet) own.clone();
    others.flip(0, player.layout().box().dimension());
    return holding(player.keeping(player.constraintsMovedBy(own)), others);
  }

  private static WorldsProblem holding(Formulation part, BitSet held) {
    return new WorldsProblem(
        part, CompiledProblem.of(part), Scenarios.holding(part.layout().box(), held));
  }

  @Override
  public Space space() {
    return whole.space();
  }

  @Override
  public Set<Capability> offers() {
    return Set.of(Capability.VALUES, isGame() ? Capability.PLAYERS : Capability.FRONT);
  }

  @Override
  public List<Criterion> criteria() {
    return lines.stream().map(line -> new Criterion(line.name().text(), line.maximize())).toList();
  }

  @Override
  public Subproblem subproblem(int number) {
    IntStream chosen =
        isGame() ? owned.get(number).stream() : IntStream.range(0, space().box().dimension());
    return new Subproblem(number, parts.get(number).get(), chosen.toArray());
  }

  /** What the criteria come to in an outcome that has not failed. */
  Finding values(ScoresOutcome outcome) {
    double[] costs = outcome.criteria(space());
    return isGame()
        ? Payoffs.of(criteria(), costs, new double[0])
        : ObjectiveValues.of(criteria(), costs);
  }

  /** The constraints that bind at a point, and that more than one player can affect. */
  List<String> bindingShared(double[] point) {
    BitSet once = new BitSet();
    BitSet shared = new BitSet();
    for (BitSet own : owned) {
      BitSet moved = model.constraintsMovedBy(own);
      moved.stream().filter(once::get).forEach(shared::set);
      once.or(moved);
    }
    if (shared.isEmpty()) {
      return List.of();
    }
    Trace trace = new Trace(model, point, Map.of());
    return shared.stream()
        .mapToObj(model.constraints()::get)
        .filter(each -> each.part() != Constraint.Part.BRACKET && trace.binds(each))
        .map(Constraint::text)
        .distinct()
        .toList();
  }

  private record Held(int subproblem, DoubleBuffer values) {}

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      private final Evaluator plain = whole.evaluator();
      private final Map<Integer, Lanes> kernels = new HashMap<>();
      private final Map<Held, Evaluator> recent = new LinkedHashMap<>();

      @Override
      public double[][] within(Batch.Within<?> batch) {
        Held key = new Held(batch.subproblem(), DoubleBuffer.wrap(batch.held()));
        Evaluator evaluator =
            Objects.requireNonNullElseGet(recent.remove(key), () -> evaluator(batch));
        recent.put(key, evaluator);
        if (recent.size() > RECENT) {
          recent.remove(recent.keySet().iterator().next());
        }
        return evaluator.evaluate(batch.question());
      }

      private Evaluator evaluator(Batch.Within<?> batch) {
        WorldsProblem part = parts.get(batch.subproblem()).get();
        return new WorldsProblem(part, part.scenarios().at(batch.held()))
            .evaluator(kernels.computeIfAbsent(batch.subproblem(), number -> part.lanes()));
      }

      @Override
      public double[][] otherwise(Batch<?> batch) {
        return plain.evaluate(batch);
      }
    };
  }
}
