package dev.turnpike.model.staged;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.kernel.Simulator;
import dev.turnpike.model.kkt.KktSolver;
import dev.turnpike.model.newton.Simulation;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.syntax.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Goes between decisions and unknowns, by simulating the true model. Safe for many threads. */
final class Paths implements Simulation {
  private final StagedModel model;
  private final Scenarios scenarios;
  private final Unknowns unknowns;
  private final Simulator simulator;

  /** The states that can be held still. A lag, a held control or a running total cannot. */
  private final boolean[] holdable;

  /** For each state, its guess in one or in every period; empty if it has none. */
  private final double[][] guesses;

  /** Where the roots begin in the simulator's outcomes, after the cost and the violation. */
  private final int firstRoot;

  Paths(Formulation formulation, StagedModel model, Scenarios scenarios, Unknowns unknowns) {
    this.model = model;
    this.scenarios = scenarios;
    this.unknowns = unknowns;
    List<Node> outputs = new ArrayList<>(List.of(formulation.cost(), formulation.violation()));
    formulation.events().forEach(event -> outputs.add(event.period()));
    firstRoot = outputs.size();
    for (Choice choice : model.choices()) {
      if (choice instanceof Choice.Solved solved) {
        outputs.add(solved.value());
      }
    }
    simulator = new Simulator(formulation, model.states(), outputs);
    Set<Node> declared =
        formulation.named().stream().map(Formulation.Named::node).collect(Collectors.toSet());
    guesses =
        model.states().stream()
            .map(state -> formulation.stateGuesses().getOrDefault(state, new double[0]))
            .toArray(double[][]::new);
    holdable = new boolean[model.states().size()];
    for (int i = 0; i < holdable.length; i++) {
      Node state = model.states().get(i);
      holdable[i] =
          declared.contains(state) && !isCopy(formulation.graph().definition(state).next());
    }
  }

  /** Whether a term only selects among decisions, states and constants. */
  private static boolean isCopy(Node term) {
    Deque<Node> open = new ArrayDeque<>(List.of(term));
    for (int visits = 0; !open.isEmpty(); visits++) {
      Node node = open.pop();
      boolean selects = node.op() == Op.IF || node.op() == Op.MIN || node.op() == Op.MAX;
      if (visits > Limits.NESTING || !(selects || node.operands().isEmpty())) {
        return false;
      }
      node.operands().stream().skip(node.op() == Op.IF ? 1 : 0).forEach(open::push);
    }
    return true;
  }

  /** The same for other values of the parameters. */
  Paths(Paths like, Scenarios scenarios) {
    this.scenarios = scenarios;
    model = like.model;
    unknowns = like.unknowns;
    simulator = like.simulator;
    holdable = like.holdable;
    guesses = like.guesses;
    firstRoot = like.firstRoot;
  }

  /** The unknowns at these decisions, as the dynamics give them. */
  double[] unknowns(double[] decisions) {
    return unknowns(decisions, false, false);
  }

  /**
   * The unknowns to start from. With {@code constant}, the states stay at their first values. Their
   * guesses serve then, and also where the decisions are at their own guess.
   */
  double[] start(double[] decisions, boolean constant) {
    return unknowns(
        decisions, constant, constant || Arrays.equals(decisions, scenarios.box().guess()));
  }

  /** A state that is not finite keeps the value that it had. */
  private double[] unknowns(double[] decisions, boolean constant, boolean guessed) {
    double[] x = unknowns.lower.clone();
    for (int i = 0; i < decisions.length; i++) {
      x[unknowns.ofDecision[i]] = decisions[i];
    }
    double[][] outcomes =
        simulator.run(
            scenarios.points(decisions),
            (t, states, first, count) -> {
              for (int lane = 0; lane < count; lane++) {
                int stage = (first + lane) * unknowns.periods + t;
                for (int i = 0; i < states.length; i++) {
                  double guess =
                      guessed && guesses[i].length > 0
                          ? guesses[i][Math.min(t, guesses[i].length - 1)]
                          : Double.NaN;
                  if (t > 0 && Double.isFinite(guess)) {
                    states[i][lane] = guess;
                  } else if (t > 0
                      && ((constant && holdable[i]) || !Double.isFinite(states[i][lane]))) {
                    states[i][lane] = x[unknowns.firstUnknown[stage - 1] + i];
                  }
                  x[unknowns.firstUnknown[stage] + i] = states[i][lane];
                }
              }
            });
    placeRoots(outcomes, x);
    return x;
  }

  private void placeRoots(double[][] outcomes, double[] x) {
    int column = firstRoot;
    for (int c = 0; c < model.choices().size(); c++) {
      if (model.choices().get(c) instanceof Choice.Solved root) {
        int size = root.perPeriod() ? unknowns.periods : 1;
        for (int k = 0; k < unknowns.ofChoice[c].length; k++) {
          int j = unknowns.ofChoice[c][k];
          double value = outcomes[k / size][column + k % size];
          double middle = (unknowns.lower[j] + unknowns.upper[j]) / 2;
          x[j] = Double.isFinite(value) ? value : Double.isFinite(middle) ? middle : 0;
        }
        column += size;
      }
    }
  }

  @Override
  public double[] decisions(double[] x) {
    double[] decisions = new double[unknowns.ofDecision.length];
    for (int i = 0; i < decisions.length; i++) {
      decisions[i] = x[unknowns.ofDecision[i]];
    }
    return decisions;
  }

  /**
   * With unstable dynamics, rounding in the controls grows by the period. Here each control answers
   * to the states as they come out, so that evaluating the decisions again repeats this very path.
   */
  @Override
  public Answer follow(double[] x, @Nullable KktSolver gains) {
    double[] decisions = decisions(x);
    double[][] points = scenarios.points(decisions);
    int[] controls =
        IntStream.range(0, model.choices().size())
            .filter(c -> model.choices().get(c).perPeriod())
            .toArray();
    double[] change = new double[model.states().size() + controls.length];
    double[][] outcomes =
        simulator.run(
            points,
            (t, states, first, count) -> {
              for (int lane = 0; lane < count && gains != null; lane++) {
                int world = first + lane;
                int stage = world * unknowns.periods + t;
                int start = unknowns.firstUnknown[stage];
                for (int i = 0; i < states.length; i++) {
                  double deviation = states[i][lane] - x[start + i];
                  change[i] = Double.isFinite(deviation) ? deviation : 0;
                }
                gains.feedBack(stage, change);
                for (int c : controls) {
                  int j = unknowns.ofChoice[c][stage];
                  int slot = unknowns.slot(c, t);
                  if (slot != Binding.FIXED
                      && j < unknowns.firstUnknown[stage + 1]
                      && Double.isFinite(change[j - start])) {
                    int joint = scenarios.sources()[world][slot];
                    decisions[joint] = scenarios.box().clamp(joint, x[j] + change[j - start]);
                    points[world][slot] = decisions[joint];
                  }
                }
              }
            });
    double cost = 0;
    double violation = 0;
    for (int w = 0; w < outcomes.length; w++) {
      cost += scenarios.probabilities()[w] * outcomes[w][0];
      violation = Math.max(violation, outcomes[w][1]);
    }
    return new Answer(
        decisions, Double.isFinite(cost + violation) ? new Score(cost, violation) : Score.WORST);
  }
}
