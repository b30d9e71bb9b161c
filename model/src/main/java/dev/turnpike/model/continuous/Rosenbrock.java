package dev.turnpike.model.continuous;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Rodas3, the linearly implicit method of Sandu and others (Atmospheric Environment 31, 1997). It
 * has order 3 and is L-stable. Each of its four stages solves
 *
 * <pre>(I - h g J) K[i] = h g f(t + ALPHA[i] h, y + A[i] K) + g C[i] K + h h g GAMMAS[i] df/dt
 * </pre>
 *
 * with the exact Jacobian J. Nothing iterates, so a step is a formula, with exact derivatives.
 */
record Rosenbrock(ContinuousModel model) implements Integrator {
  private static final double GAMMA = 0.5;
  private static final double[] ALPHA = {0, 0, 1, 1};
  private static final double[] GAMMAS = {0.5, 1.5, 0, 0};
  private static final double[][] A = {{}, {0}, {2, 0}, {2, 0, 1}};
  private static final double[][] C = {{}, {4}, {1, -1}, {1, -1, -8.0 / 3}};
  private static final double[] WEIGHTS = {2, 0, 1, 1};

  @Override
  public int order() {
    return 3;
  }

  @Override
  public TimeSteps suited(TimeSteps steps) {
    return steps.graded();
  }

  @Override
  public void step(Stages stages) {
    Optional<Statement.Declaration> root = stages.root();
    if (root.isPresent()) {
      throw root.get()
          .name()
          .span()
          .error(
              "the implicit integrator cannot take a rate that depends on a root",
              "Solve for the root by hand, or use another integrator with a short step.");
    }
    Template text = stages.text;
    List<Name> states = stages.states();
    Expr scale = stages.named(text.of("{0} * dt", text.number(GAMMA)));
    List<Expr> rates = stages.rates();
    List<Set<String>> reached = rates.stream().map(model::reach).toList();
    SymbolicLu matrix = new SymbolicLu(stages, states.size());
    for (int i = 0; i < states.size(); i++) {
      Name rate = stages.named(rates.get(i));
      for (int j = 0; j < states.size(); j++) {
        if (reached.get(i).contains(states.get(j).text())) {
          matrix.subtract(i, j, text.of("{0} * $slope({1}, {2})", scale, rate, states.get(j)));
        }
      }
    }
    matrix.factor();
    Optional<List<Expr>> drifts =
        reached.stream().flatMap(Set::stream).anyMatch(model::isTime)
            ? Optional.of(slopesInTime(stages))
            : Optional.empty();

    List<List<Expr>> increments = new ArrayList<>();
    for (int stage = 0; stage < ALPHA.length; stage++) {
      List<Expr> slopes =
          ALPHA[stage] == 0
              ? rates
              : stages.rates(stage, plus(text, states, A[stage], 1, increments), text.of("t + dt"));
      List<Expr> right =
          plus(
              text,
              slopes.stream().map(slope -> text.of("{0} * {1}", scale, slope)).toList(),
              C[stage],
              GAMMA,
              increments);
      if (drifts.isPresent()) {
        right = plus(text, right, new double[] {GAMMAS[stage]}, GAMMA, List.of(drifts.get()));
      }
      increments.add(matrix.solve(right));
    }
    List<Expr> after = plus(text, states, WEIGHTS, 1, increments);
    for (int i = 0; i < states.size(); i++) {
      stages.add(new Statement.Next(states.get(i), after.get(i)));
    }
  }

  /**
   * Each rate's slope in time, times the step squared. It is taken in a state that shifts the time,
   * and stays 0.
   */
  private static List<Expr> slopesInTime(Stages stages) {
    Template text = stages.text;
    Name shift = text.name("$time shift");
    stages.add(new Statement.State(shift, text.number(0)));
    stages.add(new Statement.Next(shift, text.number(0)));
    return stages.rates(ALPHA.length, stages.states(), text.of("t + {0}", shift)).stream()
        .<Expr>map(rate -> stages.named(text.of("dt * dt * $slope({0}, {1})", rate, shift)))
        .toList();
  }

  /** A vector plus a multiple of a weighted sum of others. */
  private static List<Expr> plus(
      Template text,
      List<? extends Expr> base,
      double[] weights,
      double factor,
      List<List<Expr>> others) {
    List<Expr> sums = new ArrayList<>(base);
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; weights[k] != 0 && i < sums.size(); i++) {
        sums.set(
            i,
            text.of(
                "{0} + {1} * {2}",
                sums.get(i), text.number(factor * weights[k]), others.get(k).get(i)));
      }
    }
    return sums;
  }
}
