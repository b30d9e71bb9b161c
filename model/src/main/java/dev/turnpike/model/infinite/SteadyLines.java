package dev.turnpike.model.infinite;

import dev.turnpike.model.continuous.ContinuousModel;
import dev.turnpike.model.continuous.Dynamics;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checks that a model's {@code steady} lines do hold its states still. */
final class SteadyLines {
  private static final double TOLERANCE = 1e-7;

  private SteadyLines() {}

  /** Checks at the first state and the last only, since a wrong formula fails almost everywhere. */
  static void check(Setting setting) {
    ContinuousModel model = setting.model();
    Dynamics dynamics = setting.dynamics();
    List<ControlPairing.Pair> pairs = ControlPairing.pairs(model, setting.planner());
    for (double[] moment : List.of(dynamics.start(), setting.destination().clone())) {
      for (int pass = 0; pass < dynamics.controls; pass++) {
        for (Statement.Choice control : model.controls()) {
          model
              .steady(control)
              .ifPresent(
                  formula ->
                      moment[dynamics.names.indexOf(control.name().text())] =
                          dynamics.valueOf(formula, moment));
        }
      }
      double[] values = dynamics.evaluator().values(moment);
      double[][] slopes = dynamics.evaluator().gradients(moment);
      for (ControlPairing.Pair pair : pairs) {
        int column = Dynamics.RATES + model.states().indexOf(pair.state());
        double size =
            IntStream.range(0, dynamics.states + dynamics.controls)
                .mapToDouble(i -> Math.abs(slopes[column][i] * moment[i]))
                .sum();
        Optional<Expr> formula = model.steady(pair.control());
        if (formula.isPresent() && Math.abs(values[column]) > TOLERANCE * (size + TOLERANCE)) {
          String state = pair.state().name().text();
          throw formula
              .get()
              .span()
              .error(
                  "this does not hold "
                      + state
                      + " still: at "
                      + state
                      + " = "
                      + Numbers.rounded(moment[column - Dynamics.RATES], 6)
                      + " its rate is "
                      + Numbers.rounded(values[column], 3),
                  "Correct the formula, or remove the line to have the control found by root finding.");
        }
      }
    }
  }
}
