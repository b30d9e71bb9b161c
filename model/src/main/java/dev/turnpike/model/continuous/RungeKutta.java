package dev.turnpike.model.continuous;

import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.syntax.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An explicit Runge-Kutta method in which each stage uses only the slope of the stage before it.
 *
 * @param reaches how far into the step each stage lies
 * @param increment a template of the stages' slopes
 */
record RungeKutta(double[] reaches, String increment) implements Integrator {
  @Override
  public int order() {
    return reaches.length;
  }

  @Override
  public void step(Stages stages) {
    Template text = stages.text;
    List<Name> states = stages.states();
    List<List<Expr>> slopes = new ArrayList<>(List.of(stages.rates()));
    for (int stage = 1; stage < reaches.length; stage++) {
      Expr reach = text.of("{0} * dt", text.number(reaches[stage]));
      List<Expr> last = slopes.get(stage - 1);
      List<Expr> moved =
          IntStream.range(0, states.size())
              .mapToObj(i -> text.of("{0} + {1} * {2}", states.get(i), reach, last.get(i)))
              .toList();
      slopes.add(stages.rates(stage, moved, text.of("t + {0}", reach)));
    }
    for (int i = 0; i < states.size(); i++) {
      int state = i;
      Expr change =
          text.of(increment, slopes.stream().map(each -> each.get(state)).toArray(Expr[]::new));
      stages.add(new Statement.Next(states.get(i), text.of("{0} + {1}", states.get(i), change)));
    }
  }
}
